model: mote
seeds: 2
log: trace
parameters: {nodes: 3, spacing: 100m, duration: 3s}
sweep:
  app: [counter, sense]
  duty_cycle: [0.5, 1]
