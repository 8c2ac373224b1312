# A tabulated field that turns, by the stochastic method. Without `options` the expansion gives the same, without noise.
solver: diffusion-jump
task: waveform
system:
  coreDiameter: 22 nm
  hydrodynamicDiameter: 36 nm
  saturationMagnetization: 400 kA/m
  anisotropy: 9 kJ/m3
  temperature: 300 K
experiment:
  file: pulses.csv
  time: { from: 0 us, to: 60 us, points: 61 }
options: { method: stochastic, samples: 1000, precision: single }
