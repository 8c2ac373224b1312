# The second-order spectrum of 1-bromobutane at 90 MHz.
solver: nmr
task: spectrum
system:
  spins:
    - { name: c1, type: 1H, shift: 3.41 ppm, count: 2 }
    - { name: c2, type: 1H, shift: 1.84 ppm, count: 2 }
    - { name: c3, type: 1H, shift: 1.47 ppm, count: 2 }
    - { name: c4, type: 1H, shift: 0.94 ppm, count: 3 }
  terms:
    - { kind: scalar, between: [c1, c2], J: 6.8 Hz }
    - { kind: scalar, between: [c2, c3], J: 7.4 Hz }
    - { kind: scalar, between: [c3, c4], J: 7.3 Hz }
experiment:
  spectrometer: 90 MHz
  shift: { from: 0.4 ppm, to: 3.9 ppm, points: 2001 }
  linewidth: { lorentzian: 0.6 Hz }
