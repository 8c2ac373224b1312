# PRESS of lactate at 3 T: at an echo time of 1/J = 144 ms the methyl doublet is inverted.
# The first pulse selects a slice along z. Crushers flank the refocusing pulses, whose own gradients would lie along x and y.
solver: nmr
task: sequence
system:
  spins:
    - { name: CH3, type: 1H, shift: 1.31 ppm, count: 3 }
    - { name: CH, type: 1H, shift: 4.1 ppm }
  terms:
    - { kind: scalar, between: [CH3, CH], J: 6.93 Hz }
experiment:
  spectrometer: 127.7 MHz
  carriers: { 1H: 2.7 ppm }
  sampleLength: 30 mm
  sequence:
    - pulse: 1H
      flip: 90 deg
      phase: y
      duration: 2 ms
      gradient: 3 mT/m
      shape:
        {
          amplitude:
            [-0.01, -0.03, -0.06, -0.05, 0.09, 0.37, 0.72, 0.97, 0.97, 0.72, 0.37, 0.09, -0.05, -0.06, -0.03, -0.01],
        }
    - { gradient: -3.1 mT/m, duration: 1 ms }
    - { delay: 5 ms }
    - { gradient: 5 mT/m, duration: 1 ms }
    - { pulse: 1H, flip: 180 deg, duration: 0.5 ms }
    - { gradient: 5 mT/m, duration: 1 ms }
    - { delay: 69.5 ms }
    - { gradient: 8 mT/m, duration: 1 ms }
    - { pulse: 1H, flip: 180 deg, duration: 0.5 ms }
    - { gradient: 8 mT/m, duration: 1 ms }
    - { delay: 62.5 ms }
  acquire: { channel: 1H, points: 512, width: 600 Hz, processing: { lineBroadening: 2 Hz } }
