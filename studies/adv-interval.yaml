# The advertising interval, Tadv: slower relays collide less, until their buffers fill.
name: adv-interval
model: mesh
seeds: 30
parameters:
  nodes: 49
  duration: 30s
  gen_interval: 2s
sweep:
  adv_interval: {from: 20ms, to: 100ms, step: 10ms}
