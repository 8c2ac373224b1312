# The heating power of coated magnetite with a log-normal core.
solver: diffusion-jump
task: hysteresis
system:
  coreDiameter: { median: 18 nm, sigma: 0.15 }
  coating: 10 nm
  saturationMagnetization: 400 kA/m
  anisotropy: 15 kJ/m3
  temperature: 310 K
experiment:
  amplitude: 5 10 15 20 mT
  frequency: 100 300 kHz
