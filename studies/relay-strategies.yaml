# Ways to pick relays in a random network: which keep it joined with the fewest?
#   airsweep table results/relay-strategies --metrics pdr,reachable,relay_count,transmissions
name: relay-strategies
model: mesh
seeds: 30                    # each seed is another layout, the same for every strategy
parameters:
  nodes: 60
  topology: random
  area_width: 45m
  area_height: 45m
  prr: 0.9
  gen_interval: 2s
  duration: 20s
  relay_fraction: 0.3        # for the ranked and random strategies
cases:
  strategy:
    all: {relays: all}
    random: {relays: random}
    degree: {relays: degree}
    closeness: {relays: closeness}
    betweenness: {relays: betweenness}
    dominating: {relays: dominating}
    redundant: {relays: dominating, relay_redundancy: 1}
