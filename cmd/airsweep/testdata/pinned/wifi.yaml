model: wifi
seeds: 2
parameters: {packet_interval: 200ms}
cases:
  scheme:
    standard: {l2_handover: standard}
    fast: {l2_handover: ap_cache, l3_handover: fast_ra, route_optimisation: true}
