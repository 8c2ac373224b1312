# The Pake doublet of a C–D bond, partly averaged by slow tumbling.
solver: sle
task: frequency-spectrum
system:
  spins:
    - { name: D, type: 2H }
  terms:
    - { kind: quadrupole, coupling: 170 kHz }
  motion: { model: brownian, correlationTime: 50 us }
experiment:
  field: 9.4 T
  observe: D
  linewidth: { lorentzian: 2 kHz }
