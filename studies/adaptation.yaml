# Adapting at run time: relays that repeat only while they are idle, through a surge of traffic.
name: adaptation
model: mesh
seeds: 20
parameters:
  nodes: 25
  prr: 0.6                   # poor links, which repeats help
  network_transmit_count: 2
  gen_interval: 5s
  duration: 90s
  update_interval: 250ms     # how often each node tries the rules
  schedule:                  # for ten seconds, every source sends eight times as often
    - {at: 40s, set: {gen_interval: 625ms}}
    - {at: 50s, set: {gen_interval: 5s}}
cases:
  repeats:
    never: {relay_retransmit_count: 0}
    always: {relay_retransmit_count: 3}
    adaptive:
      relay_retransmit_count: 3
      adapt:
        - {when: queue_length > 2, set: {relay_retransmit_count: 1}}
        - {when: queue_length == 0, set: {relay_retransmit_count: 3}}
