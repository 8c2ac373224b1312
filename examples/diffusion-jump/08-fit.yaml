# Core size, width, coating and concentration from an ac spectrum.
# The data are simulated for 20 nm, 0.15, 25 nm and 3e-4, and rounded to three digits.
solver: diffusion-jump
task: ac-susceptibility
system:
  coreDiameter: { median: 18 nm, sigma: 0.2 }
  coating: 20 nm
  volumeFraction: 0.0002
  saturationMagnetization: 400 kA/m
  anisotropy: 12 kJ/m3
  temperature: 298 K
experiment: {}
fit:
  data: { name: ac, file: spectrum.csv, variable: [chiReal, chiImag] }
  vary:
    - { name: median, path: system.coreDiameter.median, from: 5 nm, to: 40 nm }
    - { name: width, path: system.coreDiameter.sigma, from: 0.02, to: 0.6 }
    - { name: coating, path: system.coating, from: 0 nm, to: 100 nm }
    - { name: fraction, path: system.volumeFraction, from: 0.00001, to: 0.01 }
