# A building known only by its link matrix (synthetic here): how much power and how many relays does it need?
name: measured-building
model: mesh
seeds: 20
parameters:
  links: data/two-floors-rssi.csv   # put your own survey here; node ids are the file's
  sink: 101                         # the gateway, at one end of the lower corridor
  gen_interval: 5s
  capture_threshold: 8dB            # a much stronger frame survives an overlap
  network_transmit_count: 1
sweep:
  tx_power: [-12dBm, -4dBm, 4dBm]   # shifts every link, which the file gives at 0 dBm
cases:
  relaying:
    all: {relays: all}
    corridors: {relays: [104, 107, 110, 113, 201, 204, 207, 210, 213]}
    dominating: {relays: dominating, relay_redundancy: 1}
