# Relay sets on a 5 x 5 grid: all nodes, a chosen share, or a list of your own.
name: relays
model: mesh
seeds: 30
parameters:
  nodes: 25                  # numbered row by row from 0; the sink is 12, in the middle
  duration: 30s
  prr: 0.9
sweep:
  relays:
    - all
    - betweenness            # the third of the nodes that lie on most shortest paths
    - closeness              # the third nearest to all others
    - [1, 3, 6, 7, 8, 11, 13, 16, 17, 18, 21, 23]
    - none
