# The skyrmions that are left after a disc has been heated and the film quenched.
solver: oso-lbfgs
task: inherent-structures
system:
  lattice: { shape: square, size: [20, 20], periodic: true }
  terms:
    - { kind: exchange, J: 10 meV, convention: -J }
    - { kind: dzyaloshinskii-moriya, D: -5 meV, type: bloch }
    - { kind: field, h: 0 0 -2 meV }
experiment:
  temperature: { from: 40 K, to: 240 K, points: 5 }
  heated: { radius: 9 }
options: { samples: 10, sweeps: 200 }
