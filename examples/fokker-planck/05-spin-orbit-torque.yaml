# A spin-orbit-torque pulse on a perpendicular layer in a bias field, by stochastic trajectories.
solver: fokker-planck
task: evolution
system:
  kind: macrospin
  saturationMagnetization: 1000 kA/m
  anisotropy: 700 kJ/m3
  diameter: 32 nm
  thickness: 1.2 nm
  demag: cylinder
  damping: 0.1
  efficiency: 0.3
  polarizer: [0, 1, 0]
  temperature: 300 K
experiment:
  segments:
    - { duration: 0.4 ns, field: -50 0 0 mT, current: 125 MA/cm2 }
  time: { from: 0 ns, to: 1 ns, points: 101 }
options: { method: llg, samples: 2048 }
