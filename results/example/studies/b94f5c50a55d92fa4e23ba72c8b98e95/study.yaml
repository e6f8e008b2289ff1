model: mesh
seeds: 5
log: nodes
parameters:
  duration: 30s
  nodes: 25
  topology: grid
  prr: 0.9
sweep:
  adv_interval: {from: 20ms, to: 60ms, step: 20ms}
  relay_retransmit_count: [0, 1]
