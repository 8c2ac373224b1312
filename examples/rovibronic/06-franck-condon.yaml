# Two displaced and mixed modes, with hot bands.
solver: rovibronic
task: franck-condon
system:
  type: vibrational
  lower: { frequencies: 1152 518 cm-1 }
  upper: { frequencies: 963 377 cm-1, origin: 30000 cm-1 }
  duschinsky: [[0.96, -0.28], [0.28, 0.96]]
  displacement: 0.31 -0.42 u0.5 angstrom
experiment:
  wavenumber: { from: 28500 cm-1, to: 36000 cm-1, points: 751 }
  linewidth: { gaussian: 120 cm-1 }
options: { minIntensity: 1.0e-5 }
