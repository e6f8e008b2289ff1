# 802.11b throughput when every sender always has a frame
#
# This is the scenario of the comparison with ns-3 in docs/wifi.md. Try --set stations=20.
model: wifi
seeds: 10
parameters:
  stations: 10
  duration: 20s
  data_rate: 11 Mb/s
  basic_rate: 11 Mb/s          # acknowledgements too

  traffic: saturating
  traffic_start: 0s
  packet_size: 1500
  hosts:
    # With no protocols, flows sit straight on the MAC. All stand on one spot, so no frame outshouts another.
    - {name: receiver, position: [0, 0], interfaces: [{kind: adhoc}], protocols: []}
    - {name: sender, count: stations, position: [0, 0], interfaces: [{kind: adhoc}], protocols: []}
  flows:
    - {from: sender, to: receiver}

  # Nothing is kept of the default scenario.
  subnets: []
  access_points: []
  routers: []
  links: []
  mobile_nodes: []
