# Roothaan's constants for p² ³P, with one misprint: the atom would not stay spherical.
solver: vector-coupling
task: check
system:
  configuration: 2p2
  term: 3P
  a: [[0.75, 0.75, 0.75], [0.75, 0.75, 0.57], [0.75, 0.75, 0.75]]
  b: [[1.5, 1.5, 1.5], [1.5, 1.5, 1.5], [1.5, 1.5, 1.5]]
