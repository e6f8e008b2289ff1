# Five mesh settings crossed: what do repeats and relays buy, and what do they cost?
#
# Every node of a grid sends a message to the central node every two seconds, over links
# that lose one frame in ten. "airsweep describe mesh" lists all that can be set or swept.
name: quickstart
model: mesh
seeds: 50                    # each combination runs with seeds 1 to 50

parameters:                  # the same in every run
  duration: 30s
  gen_interval: 2s
  prr: 0.9

sweep:                       # every combination: 48 points
  nodes: [25, 49]
  adv_interval: [20ms, 100ms]          # Tadv, the pause between relayed messages
  scan_window: [15ms, 30ms]            # of each 30 ms: half the time, or always
  relay_retransmit_count: [0, 1, 2]    # further copies of each relayed message
  relays: [all, dominating]            # every node, or just enough to reach them all
