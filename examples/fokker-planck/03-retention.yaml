# How long a bit lasts under a read current, without and with an opposing field.
solver: fokker-planck
task: relaxation-time
system:
  kind: macrospin
  saturationMagnetization: 1100 kA/m
  anisotropy: 820 kJ/m3
  diameter: 40 nm
  thickness: 1.3 nm
  demag: [0.04, 0.04, 0.92]
  damping: 0.015
  efficiency: 0.6
  temperature: 300 K
experiment:
  field: [0 0 0 mT, 0 0 -50 mT]
  current: { from: 0 uA, to: 30 uA, points: 16 }
