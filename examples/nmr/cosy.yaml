# Magnitude COSY of a chain a-m-x: cross peaks join coupled spins. The phase cycle keeps the echo.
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
    - { pulse: 1H, flip: 90 deg, phase: [x, y, -x, -y] }
    - { evolve: 1 }
    - { pulse: 1H, flip: 90 deg }
  acquire: { channel: 1H, points: 128, width: 500 Hz, phase: [x, -y, -x, y], processing: { window: cosine-squared } }
  indirect: { channel: 1H, points: 128, width: 500 Hz, mode: magnitude, processing: { window: cosine-squared } }
