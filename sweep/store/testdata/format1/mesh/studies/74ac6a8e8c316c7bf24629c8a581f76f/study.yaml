model: mesh
log: packets
seeds: [3, 5]
parameters: {positions: places.csv, duration: 2s}
cases:
  pace: {slow: {adv_interval: 50ms}, quick: {adv_interval: 20ms}}
