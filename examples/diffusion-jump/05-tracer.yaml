# The signal and the harmonics of a tracer in a spectrometer, without and with an offset.
solver: diffusion-jump
task: tracer-response
system:
  coreDiameter: 25 nm
  hydrodynamicDiameter: 45 nm
  saturationMagnetization: 450 kA/m
  anisotropy: 11 kJ/m3
  temperature: 300 K
experiment: { bias: 0 5 mT, amplitude: 18 mT, frequency: 10 kHz }
