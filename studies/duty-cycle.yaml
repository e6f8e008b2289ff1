# How much delivery a sleeping radio gives up for its energy, with and without low-power listening
name: duty-cycle
model: mote
seeds: 20

parameters:
  app: sense          # each mote sends a reading a second to mote 0, and tries three times
  nodes: 4
  spacing: 50m        # all in range of one another
  duration: 60s

sweep:
  duty_cycle: [0.02, 0.05, 0.1, 0.25, 0.5, 1]
  # When true, a sender repeats its frame until the receiver wakes: delivery holds, and the sender pays.
  low_power_listening: [false, true]

# pdr counts frames, retries included. For the readings that got through:
#   airsweep table results/duty-cycle --metrics app_readings,app_acknowledged,energy_mj
