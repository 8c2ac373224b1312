# A write pulse from a circuit simulator. Add "options: { method: llg }" to check it against trajectories.
solver: fokker-planck
task: evolution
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
  file: pulse.csv
  time: { from: 0 ns, to: 6 ns, points: 31 }
