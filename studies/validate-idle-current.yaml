# Validation: the current of an idle node, scanning or low-power, against Nordic's measurements.
name: validate-idle-current
model: mesh
seeds: 10
log: runs
parameters:
  nodes: 2
  sources: []                # no traffic
  duration: 1000s
  voltage: 1V                # over 1000 s, energy in mJ then reads as mean current in uA
sweep:
  radio: [nrf52840, nrf52832]
cases:
  role:
    scanning: {low_power: []}
    low-power: {low_power: [1], friends: [0], poll_interval: 60s}
