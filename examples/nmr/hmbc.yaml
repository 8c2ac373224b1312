# Gradient HMBC: the low-pass filter removes the one-bond peak of `near`, and leaves the long-range one of `far`.
solver: nmr
task: sequence-2d
system:
  spins:
    - { name: near, type: 1H, shift: 4.2 ppm }
    - { name: far, type: 1H, shift: 3.7 ppm }
    - { name: C, type: 13C, shift: 68 ppm }
  terms:
    - { kind: scalar, between: [near, C], J: 145 Hz }
    - { kind: scalar, between: [far, C], J: 8 Hz }
experiment:
  spectrometer: 500 MHz
  carriers: { 1H: 4 ppm, 13C: 60 ppm }
  sequence:
    - { pulse: 1H, flip: 90 deg }
    - { delay: 3.448 ms }
    - { pulse: 13C, flip: 90 deg, phase: [x, -x] }
    - { delay: 59 ms }
    - { pulse: 13C, flip: 90 deg, phase: [x, x, -x, -x] }
    - { evolve: 0.5 }
    - { gradient: 25 G/cm, duration: 1 ms }
    - { pulse: 1H, flip: 180 deg }
    - { gradient: 15 G/cm, duration: 1 ms }
    - { evolve: 0.5 }
    - { pulse: 13C, flip: 90 deg }
    - { gradient: 20.06 G/cm, duration: 1 ms }
  acquire: { channel: 1H, points: 128, width: 500 Hz, phase: [x, x, -x, -x], processing: { window: cosine-squared } }
  indirect: { channel: 13C, points: 64, width: 4 kHz, mode: magnitude, processing: { window: cosine-squared } }
