model: mesh
seeds: 2
log: packets
parameters: {nodes: 9, duration: 4s, prr: 0.9}
cases:
  features:
    core: {relay_retransmit_count: 1, scan_window: 20ms}
    bmsim: {preset: bmsim, topology: random, area_width: 20m, area_height: 20m, relays: betweenness}
    zephyr: {preset: zephyr, payload: 30, acknowledged: true, sources: [0], heartbeat_interval: 1s}
    friend: {low_power: [0], friends: [1], poll_interval: 1s, traffic: poisson}
    moving:
      mobility: levy
      channel: log_distance
      shadowing: 4dB
      spacing: 25m
      capture_threshold: 6dB
      interference: [{position: [5, 5], wifi_channel: 1}]
