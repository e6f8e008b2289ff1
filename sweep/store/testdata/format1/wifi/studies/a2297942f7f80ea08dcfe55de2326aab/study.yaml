model: wifi
seeds: 2
parameters: {duration: 10s}
