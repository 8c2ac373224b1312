# Refocused INEPT: the 13C signal of a CH group grows by γ(1H)/γ(13C), and so equals that of one proton.
solver: nmr
task: sequence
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
    - { pulse: 1H, flip: 90 deg, phase: [y, -y] }
    - { pulse: 13C, flip: 90 deg }
    - { delay: 1.724 ms }
    - { pulse: [1H, 13C], flip: 180 deg }
    - { delay: 1.724 ms }
  acquire:
    { channel: 13C, points: 512, width: 4 kHz, phase: [x, -x], decouple: 1H, processing: { lineBroadening: 15 Hz } }
options: { pathways: true }
