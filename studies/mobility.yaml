# Moving nodes: relays picked once go stale, and picking them again wins the deliveries back.
name: mobility
model: mesh
seeds: 20
parameters:
  nodes: 30
  topology: random
  area_width: 30m
  area_height: 30m
  gen_interval: 2s
  relays: dominating         # few relays, which between them reach every node
  speed_min: 0.5m/s
  speed_max: 1.5m/s          # a walking pace
  update_interval: 500ms     # how often nodes move and links are renewed
sweep:
  mobility: [none, waypoint, gauss_markov, levy]
  relay_update_interval: [0s, 10s, 1s]   # 0s keeps the first choice
