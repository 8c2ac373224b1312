# NOESY of three protons in a slowly tumbling molecule: the near pair a, m gives the strong cross peak.
solver: nmr
task: sequence-2d
system:
  spins:
    - { name: a, type: 1H, shift: 1.6 ppm, position: 0 0 0 angstrom }
    - { name: m, type: 1H, shift: 2.1 ppm, position: 2.2 0 0 angstrom }
    - { name: x, type: 1H, shift: 2.5 ppm, position: 2.2 3.2 0 angstrom }
  terms:
    - { kind: dipolar }
  motion: { model: brownian, correlationTime: 5 ns }
experiment:
  spectrometer: 400 MHz
  carriers: { 1H: 2 ppm }
  sequence:
    - { pulse: 1H, flip: 90 deg, phase: [x, -x], quadrature: true }
    - { evolve: 1 }
    - { pulse: 1H, flip: 90 deg, phase: -x }
    - { gradient: 10 G/cm, duration: 1 ms }
    - { delay: 150 ms }
    - { pulse: 1H, flip: 90 deg, phase: y }
  acquire: { channel: 1H, points: 128, width: 500 Hz, phase: [x, -x], processing: { window: cosine-squared } }
  indirect: { channel: 1H, points: 128, width: 500 Hz, mode: states, processing: { window: cosine-squared } }
