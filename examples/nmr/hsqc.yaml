# Gradient-selected HSQC of a CH group, with echo-antiecho detection.
solver: nmr
task: sequence-2d
system:
  spins:
    - { name: H, type: 1H, shift: 4.2 ppm }
    - { name: C, type: 13C, shift: 68 ppm }
  terms:
    - { kind: scalar, between: [H, C], J: 145 Hz }
experiment:
  spectrometer: 500 MHz
  carriers: { 1H: 4 ppm, 13C: 60 ppm }
  sequence:
    - { pulse: 1H, flip: 90 deg }
    - { delay: 1.724 ms }
    - { pulse: [1H, 13C], flip: 180 deg }
    - { delay: 1.724 ms }
    - { pulse: 1H, flip: 90 deg, phase: y }
    - { pulse: 13C, flip: 90 deg, phase: [x, -x] }
    - { evolve: 0.5 }
    - { pulse: 1H, flip: 180 deg }
    - { evolve: 0.5 }
    - { gradient: 20 G/cm, duration: 1 ms, alternate: true }
    - { pulse: 13C, flip: 180 deg }
    - { delay: 1 ms }
    - { pulse: [1H, 13C], flip: 90 deg }
    - { delay: 1.724 ms }
    - { pulse: [1H, 13C], flip: 180 deg }
    - { delay: 0.724 ms }
    - { gradient: 5.03 G/cm, duration: 1 ms }
  acquire:
    { channel: 1H, points: 64, width: 500 Hz, phase: [-x, x], decouple: 13C, processing: { window: cosine-squared } }
  indirect: { channel: 13C, points: 64, width: 4 kHz, mode: echo-antiecho, processing: { window: cosine-squared } }
