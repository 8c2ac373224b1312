# An OTOC of the mixed-field Ising chain at infinite temperature.
solver: trotter
task: otoc
system:
  units: natural
  lattice: { shape: chain, size: [10] }
  terms:
    - { kind: exchange, J: [0, 0, -4] }
    - { kind: field, h: [2.1, 0, -1] }
experiment:
  a: { axis: z, site: 0 }
  b: { axis: z, site: 3 }
  time: { from: 0, to: 5, points: 21 }
options: { samples: 8 }
