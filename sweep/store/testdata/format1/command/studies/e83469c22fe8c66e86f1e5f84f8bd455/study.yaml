model: command
seeds: {min: 5, max: 60, until: {score: 1.5}}
parameters:
  command: [sh, -c, 'test $0$1 != 33 && echo "{\"score\": $(($0 * ($1 % 7)))}"', '{load}', '{seed}']
sweep:
  load: [1, 0, 3, 9]
