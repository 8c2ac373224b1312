# The free induction decay of a cube of eight fluorine nuclei of CaF2, with the field along an edge.
solver: trotter
task: correlation
system:
  spins:
    - { type: 19F, position: 0 0 0 angstrom }
    - { type: 19F, position: 2.73 0 0 angstrom }
    - { type: 19F, position: 0 2.73 0 angstrom }
    - { type: 19F, position: 2.73 2.73 0 angstrom }
    - { type: 19F, position: 0 0 2.73 angstrom }
    - { type: 19F, position: 2.73 0 2.73 angstrom }
    - { type: 19F, position: 0 2.73 2.73 angstrom }
    - { type: 19F, position: 2.73 2.73 2.73 angstrom }
  terms:
    - { kind: dipolar, secular: true }
experiment:
  a: { axis: x }
  b: { axis: x }
  time: { from: 0 us, to: 120 us, points: 41 }
options: { samples: 64 }
