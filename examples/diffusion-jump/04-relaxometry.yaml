# After a short pulse, small cores decay by Néel jumps and large ones by rotation.
solver: diffusion-jump
task: step-response
system:
  coreDiameter: { median: 20 nm, sigma: 0.2 }
  coating: 30 nm
  saturationMagnetization: 360 kA/m
  anisotropy: 12 kJ/m3
  temperature: 295 K
experiment:
  initialField: 2 mT
  magnetizingTime: 200 us
  time: { from: 100 ns, to: 10 ms, points: 41, spacing: log }
