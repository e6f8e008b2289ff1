# How far does a flooding mesh grow before it drowns in its own relays?
name: network-size
model: mesh
seeds: 20
parameters:
  duration: 30s
  gen_interval: 2s           # per node, so the load grows with the network
sweep:
  nodes: [9, 25, 49, 81, 121, 169]
