# An 11 × 11 lattice, far beyond exact solvers. Each trajectory brings its own Weiss field.
solver: weiss-field
task: quench
system:
  units: natural
  lattice: { shape: square, size: [11, 11], periodic: true }
  terms:
    - { kind: exchange, J: [0, 0, -1] }
    - { kind: field, h: [-0.3, 0, 0] }
experiment:
  initial: down
  time: { from: 0, to: 2, points: 11 }
options: { weissField: local, samples: 10000 }
