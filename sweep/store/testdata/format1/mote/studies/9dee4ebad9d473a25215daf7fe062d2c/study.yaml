model: mote
seeds: 2
parameters: {app: [base_station, sense], positions: [[0, 0], [50, 0]], duration: 5s}
