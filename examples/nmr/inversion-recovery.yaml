# Inversion recovery: each line follows 1 − 2 exp(−τ/T1).
solver: nmr
task: sequence
system:
  spins:
    - { name: a, type: 1H, shift: 1.8 ppm, t1: 0.5 s, t2: 0.1 s }
    - { name: b, type: 1H, shift: 2.3 ppm, t1: 2 s, t2: 0.3 s }
experiment:
  spectrometer: 400 MHz
  carriers: { 1H: 2 ppm }
  sequence:
    - { pulse: 1H, flip: 180 deg }
    - { delay: 1 s }
    - { pulse: 1H, flip: 90 deg, phase: y }
  acquire: { channel: 1H, points: 512, width: 500 Hz }
sweep:
  - { name: recovery, path: experiment.sequence.1.delay, values: 0.01 0.35 1.4 8 s }
