# DEPT at 45°, 90° and 135°: CH, CH2 and CH3 follow sin θ, 2 sin θ cos θ and 3 sin θ cos²θ.
solver: nmr
task: sequence
system:
  components:
    - spins: [{ name: C, type: 13C, shift: 70 ppm }, { name: H, type: 1H, shift: 4 ppm, count: 1 }]
    - spins: [{ name: C, type: 13C, shift: 60 ppm }, { name: H, type: 1H, shift: 4 ppm, count: 2 }]
    - spins: [{ name: C, type: 13C, shift: 50 ppm }, { name: H, type: 1H, shift: 4 ppm, count: 3 }]
  terms:
    - { kind: scalar, between: [H, C], J: 145 Hz }
experiment:
  spectrometer: 500 MHz
  carriers: { 1H: 4 ppm, 13C: 60 ppm }
  sequence:
    - { pulse: 1H, flip: 90 deg }
    - { delay: 3.448 ms }
    - { pulse: 1H, flip: 180 deg }
    - { pulse: 13C, flip: 90 deg }
    - { delay: 3.448 ms }
    - { pulse: 1H, flip: 135 deg, phase: [y, -y] }
    - { pulse: 13C, flip: 180 deg }
    - { delay: 3.448 ms }
  acquire:
    { channel: 13C, points: 512, width: 4 kHz, phase: [x, -x], decouple: 1H, processing: { lineBroadening: 15 Hz } }
sweep:
  - { name: flip, path: experiment.sequence.5.flip, values: 45 90 135 deg }
