# The scan window: a radio that listens less saves energy and misses frames.
name: scan-window
model: mesh
seeds: 30
parameters:
  duration: 30s
  scan_interval: 30ms
sweep:
  scan_window: {from: 5ms, to: 30ms, step: 5ms}
