# CPMG with finite pulses: each line falls as exp(−t/T2), where an echo takes 2 ms.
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
    - { pulse: 1H, flip: 90 deg, phase: y }
    - repeat: 10
      steps:
        - { delay: 0.99 ms }
        - { pulse: 1H, flip: 180 deg, duration: 20 us }
        - { delay: 0.99 ms }
  acquire: { channel: 1H, points: 512, width: 500 Hz }
sweep:
  - { name: echoes, path: experiment.sequence.1.repeat, values: [2, 50, 100, 200] }
