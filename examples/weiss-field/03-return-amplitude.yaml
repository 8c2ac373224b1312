# The rate function of the return probability after a strong quench. It needs no pairs, so it outlasts the norm.
solver: weiss-field
task: quench
system:
  units: natural
  lattice: { shape: square, size: [6, 6], periodic: true }
  terms:
    - { kind: exchange, J: [0, 0, -1] }
    - { kind: field, h: [-4, 0, 0] }
experiment:
  initial: down
  time: { from: 0, to: 0.3, points: 13 }
  observables: [loschmidt]
options: { samples: 20000 }
