# How long a walking node is cut off, under every pair of handover schemes
#
# The scenario is the model's default: a node walks from one access point to another, on another subnet,
# while a server sends it a packet every 20 ms. `airsweep report` draws each handover as a dot, and the
# gap in the arrivals.
model: wifi
seeds: 10
log: packets
sweep:
  l3_handover: [standard, l2_trigger, fast_ra, anticipated]
  l2_handover: [standard, anticipated_scan, ap_cache, geolocation]
