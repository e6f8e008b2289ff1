model: command
seeds: 2
parameters:
  command: [./product.sh, "{factor}", "{seed}"]
sweep:
  factor: [2, 3]
