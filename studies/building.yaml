# What are the cheapest settings that deliver 99% in a building of 100 nodes?
#
# One office floor, 63 m square, with a node every 7 m. Each reports to the central one every
# 20 s. Every seed is a different building: its links get their own shadowing. Decide with
#
#   airsweep best results/building --minimize energy_mj --require 'pdr >= 0.99'
name: building
model: mesh
seeds: 10
log: runs

parameters:
  nodes: 100
  spacing: 7m
  channel: log_distance
  path_loss_exponent: 3.5    # offices and furniture
  tx_power: -8dBm
  walls:                     # two concrete fire walls
    - {from: [17.5, -1], to: [17.5, 64], loss: 8dB}
    - {from: [45.5, -1], to: [45.5, 64], loss: 8dB}
  gen_interval: 20s
  duration: 40s
  relays: betweenness

sweep:
  scan_window: [10ms, 15ms, 30ms]               # of each 30 ms
  relay_fraction: [0.25, 0.5, 1]                # the most central nodes relay
  network_transmit_count: [0, 2]                # further copies of a node's own message
  relay_retransmit_count: [0, 1]                # further copies of a relayed one
