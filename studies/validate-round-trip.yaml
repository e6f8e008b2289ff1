# Validation: round trips along a line of ten nodes, as Zephyr was run in BabbleSim.
name: validate-round-trip
model: mesh
seeds: 30
log: runs
parameters:
  preset: zephyr
  advertiser: extended       # that build has two advertising sets for relaying
  relay_sets: 2
  relay_buffer: 10
  ttl: 127
  topology: line
  nodes: 10
  sources: [0]
  acknowledged: true
  gen_interval: 2s
sweep:
  sink: {from: 1, to: 9, step: 1}   # the number of hops
