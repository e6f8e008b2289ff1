# One Wi-Fi interface against two, on a walk past three subnets
#
# A second radio joins the next access point while the first still has the old one. As a backup it is used
# once the first link is lost; with make_before_break the traffic moves over before that. A backup
# also hands the traffic back, with no break, as soon as the first radio has a link again.
model: wifi
seeds: 10
parameters:
  duration: 130s
  l3_handover: fast_ra
  area_width: 250
  subnets:
    - {name: home, prefix: "2001:db8:0::/64"}
    - {name: a, prefix: "2001:db8:a::/64"}
    - {name: b, prefix: "2001:db8:b::/64"}
    - {name: c, prefix: "2001:db8:c::/64"}
  access_points:
    - {name: ap_a, position: [25, 50], subnet: a, channel: 1}
    - {name: ap_b, position: [125, 50], subnet: b, channel: 6}
    - {name: ap_c, position: [225, 50], subnet: c, channel: 11}
  routers:
    - {name: agent, position: [125, 95], subnets: [home], home_agent: true}
    - {name: campus, position: [125, 75], subnets: [a, b, c]}
  links:
    - {from: agent, to: campus, delay: 15ms}
  hosts:
    - {name: server, position: [160, 95], subnet: home}
  mobile_nodes:
    - {name: walker, position: [30, 40], waypoints: [[220, 40]]}
  flows:                       # a call: a packet every 20 ms each way
    - {from: server, to: walker}
    - {from: walker, to: server}
cases:
  interfaces:
    one: {radios: 1}
    two, backup: {radios: 2, multihoming: backup}
    two, make before break: {radios: 2, multihoming: make_before_break}
