# TOCSY with 60 ms of MLEV-4 at 10 kHz between two z filters: a also reaches x, to which it is not coupled.
solver: nmr
task: sequence-2d
system:
  spins:
    - { name: a, type: 1H, shift: 1.6 ppm }
    - { name: m, type: 1H, shift: 2.1 ppm }
    - { name: x, type: 1H, shift: 2.5 ppm }
  terms:
    - { kind: scalar, between: [a, m], J: 12 Hz }
    - { kind: scalar, between: [m, x], J: 9 Hz }
experiment:
  spectrometer: 400 MHz
  carriers: { 1H: 2 ppm }
  sequence:
    - { pulse: 1H, flip: 90 deg, quadrature: true }
    - { evolve: 1 }
    - { pulse: 1H, flip: 90 deg, phase: -x }
    - { select: { 1H: 0 } }
    - repeat: 150
      steps:
        - { pulse: 1H, flip: 90 deg, phase: x, duration: 25 us }
        - { pulse: 1H, flip: 180 deg, phase: y, duration: 50 us }
        - { pulse: 1H, flip: 90 deg, phase: x, duration: 25 us }
        - { pulse: 1H, flip: 90 deg, phase: x, duration: 25 us }
        - { pulse: 1H, flip: 180 deg, phase: y, duration: 50 us }
        - { pulse: 1H, flip: 90 deg, phase: x, duration: 25 us }
        - { pulse: 1H, flip: 90 deg, phase: -x, duration: 25 us }
        - { pulse: 1H, flip: 180 deg, phase: -y, duration: 50 us }
        - { pulse: 1H, flip: 90 deg, phase: -x, duration: 25 us }
        - { pulse: 1H, flip: 90 deg, phase: -x, duration: 25 us }
        - { pulse: 1H, flip: 180 deg, phase: -y, duration: 50 us }
        - { pulse: 1H, flip: 90 deg, phase: -x, duration: 25 us }
    - { select: { 1H: 0 } }
    - { pulse: 1H, flip: 90 deg, phase: y }
  acquire: { channel: 1H, points: 128, width: 500 Hz, processing: { window: cosine-squared } }
  indirect: { channel: 1H, points: 128, width: 500 Hz, mode: states, processing: { window: cosine-squared } }
