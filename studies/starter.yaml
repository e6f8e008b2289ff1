# A commented study to start from.
#
#   airsweep run FILE --dry-run    check it and count its runs
#   airsweep run FILE              run what is missing, and print the table
#   airsweep describe mesh         list every parameter and metric
model: mesh                  # mesh, mote, wifi or command
seeds: 20                    # or until precise: {min: 10, max: 200, until: {pdr: 0.005}}
log: nodes                   # runs, nodes, packets or trace; each stores more

parameters:                  # the same in every run; times need a unit
  duration: 30s
  nodes: 25
  topology: grid             # or your own plan, with positions: nodes.csv
  prr: 0.9                   # the share of frames that a link delivers

sweep:                       # every combination is run
  adv_interval: {from: 20ms, to: 60ms, step: 20ms}
  relay_retransmit_count: [0, 1]

# cases:                     # a labelled axis that sets several parameters together
#   load:
#     light: {gen_interval: 5s, payload: 4}
#     heavy: {gen_interval: 500ms, payload: 11}
# derive:                    # computed for each point
#   cooldown: adv_interval * 100
# where: adv_interval < 60ms || relay_retransmit_count == 0
