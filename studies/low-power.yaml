# Low-power nodes: polling less often buys battery life with latency, until the friend's queue overflows.
#   airsweep table results/low-power --metrics pdr,latency,battery_life_days,loss_friend_queue
name: low-power
model: mesh
seeds: 20
parameters:
  nodes: 25
  low_power: [0, 4, 20, 24]  # the corners sleep
  friends: [1, 3, 21, 23]
  sources: [12]              # the middle sends each of them commands
  destinations: [0, 4, 20, 24]
  addressing: random
  traffic: poisson
  gen_interval: 2s
  duration: 600s
  cooldown: 70s              # longer than a poll interval, so that the last messages are fetched
sweep:
  poll_interval: [1s, 4s, 15s, 60s]
  friend_queue: [2, 16]
