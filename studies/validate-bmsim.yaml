# Validation: the eleven scenarios that were run in BMSim.
name: validate-bmsim
model: mesh
seeds: 200
log: runs
parameters:
  preset: bmsim
  duration: 10s
cases:
  scenario:
    line6: {topology: line, nodes: 6, sink: 0, sources: [5], relays: [1, 2, 3, 4], gen_interval: 200ms}
    line6-prr80:
      topology: line
      nodes: 6
      sink: 0
      sources: [5]
      relays: [1, 2, 3, 4]
      gen_interval: 200ms
      prr: 0.8
    line6-halfscan:
      topology: line
      nodes: 6
      sink: 0
      sources: [5]
      relays: [1, 2, 3, 4]
      gen_interval: 200ms
      scan_window: 15ms
    line6-prr60-retransmit:
      topology: line
      nodes: 6
      sink: 0
      sources: [5]
      relays: [1, 2, 3, 4]
      gen_interval: 200ms
      prr: 0.6
      network_transmit_count: 2
      relay_retransmit_count: 2
    star10:
      positions: [[5, 5], [9.0, 5.0], [8.24, 7.35], [6.24, 8.8], [3.76, 8.8], [1.76, 7.35],
                  [1.0, 5.0], [1.76, 2.65], [3.76, 1.2], [6.24, 1.2], [8.24, 2.65]]
      sink: 0
      relays: none
      gen_interval: 100ms
    grid9: {nodes: 9, sink: 4}
    grid25: {nodes: 25, sink: 12}
    grid25-busy: {nodes: 25, sink: 12, gen_interval: 250ms}
    grid25-adv50: {nodes: 25, sink: 12, adv_interval: 50ms}
    grid49: {nodes: 49, sink: 24}
    random24:
      positions: [[12.9, 13.9], [12.3, 14.6], [2.9, 17.5], [34.1, 14.4], [26.2, 5.6], [24.2, 26.5],
                  [23.6, 18.1], [16.9, 22.5], [31.4, 5.2], [3.4, 26.2], [32.1, 18.1], [15.5, 25.2],
                  [6.5, 9.4], [7.0, 20.5], [11.0, 8.1], [24.2, 33.4], [10.4, 24.7], [14.5, 29.9],
                  [20.5, 9.4], [7.6, 0.8], [16.8, 13.4], [6.0, 12.6], [11.3, 27.1], [5.0, 34.7]]
      sink: 7
      relays: [0, 1, 6, 11, 13, 17, 18, 20]
