# Write error rates of a perpendicular tunnel junction, far below the reach of sampling.
solver: fokker-planck
task: error-rate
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
  current: [50 uA, 70 uA, 100 uA]
  pulseWidth: { from: 1 ns, to: 20 ns, points: 39 }
