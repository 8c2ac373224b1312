# A small system matrix under a 3:4 Lissajous drive.
solver: diffusion-jump
task: system-matrix
system:
  coreDiameter: 22 nm
  hydrodynamicDiameter: 30 nm
  saturationMagnetization: 400 kA/m
  anisotropy: 9 kJ/m3
  temperature: 300 K
experiment:
  baseFrequency: 10 kHz
  drive:
    - { amplitude: 6 0 0 mT, multiple: 3 }
    - { amplitude: 0 6 0 mT, multiple: 4 }
  offsets: { x: { from: -6 mT, to: 6 mT, points: 9 }, y: 2 mT }
options: { harmonics: 24 }
