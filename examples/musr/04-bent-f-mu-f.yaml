# Hopping on a static function that is computed from the nuclei: a bent F-mu-F centre in a crystal.
solver: musr
task: polarization
system:
  spins:
    - { name: mu, type: muon, position: 0 0 0 angstrom }
    - { type: 19F, position: 1.1 0.4 0 angstrom }
    - { type: 19F, position: -1.1 0.4 0 angstrom }
  terms:
    - { kind: dipolar }
experiment:
  time: { from: 0 us, to: 10 us, points: 201 }
  crystal: { field: [0, 0, 1] }
sweep:
  - { name: hopRate, path: system.hopRate, values: 0 0.3 3 30 1/us }
