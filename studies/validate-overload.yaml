# Validation: Zephyr's legacy advertiser on nRF52840 boards, idle and overloaded.
name: validate-overload
model: mesh
seeds: 20
parameters:
  preset: zephyr
  network_transmit_count: 0
  relay_retransmit_count: 0
  shared_buffers: true
  relay_buffer: 96
  topology: line
  nodes: 4
  sink: 0
  warmup: 30s                # the queues fill first
  duration: 90s
  cooldown: 30s
cases:
  load:
    idle: {sources: [1], gen_interval: 1s}
    # The boards' positions were not published, so this is a guess at the setting: a chain in which every
    # node offers five times what one advertiser can send.
    overloaded: {sources: all, gen_interval: 12ms, traffic: poisson}
