# The 2H line shape of a ring that flips, at a field so low that the quadrupole coupling is no small perturbation.
solver: bwart
task: frequency-spectrum
system:
  spins:
    - { name: D, type: 2H }
  terms:
    - { kind: quadrupole, site: D, coupling: 170 kHz }
  motion: { model: jump, sites: [0 60 0 deg, 180 60 0 deg], rates: [0 2e6 1/s, 2e6 0 1/s] }
experiment:
  field: 100 mT
  observe: D
  linewidth: { gaussian: 10 kHz }
options: { samples: 2048 }
