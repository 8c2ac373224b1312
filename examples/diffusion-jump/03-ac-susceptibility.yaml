# A mobile and a bound fraction of one batch.
solver: diffusion-jump
task: ac-susceptibility
system:
  coreDiameter: { median: 18 nm, sigma: 0.08 }
  saturationMagnetization: 380 kA/m
  anisotropy: 14 kJ/m3
  temperature: 298 K
  volumeFraction: 0.0002
  components:
    - { weight: 0.7, coating: 30 nm }
    - { weight: 0.3, model: immobile, coreDiameter: 18 nm }
experiment:
  frequency: { from: 1 Hz, to: 1 MHz, points: 61, spacing: log }
