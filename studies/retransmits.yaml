# Retransmissions: further copies mend lossy links, and crowd the air.
name: retransmits
model: mesh
seeds: 30
parameters:
  duration: 30s
  gen_interval: 2s
  prr: 0.7                   # each link loses three frames in ten
sweep:
  network_transmit_count: [0, 1, 2]       # further copies of a node's own messages
  relay_retransmit_count: [0, 1, 2, 3]    # and of those that it relays
