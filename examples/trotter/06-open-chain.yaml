# A driven Ising chain that decays and dephases, by quantum jumps.
solver: trotter
task: quench
system:
  units: natural
  lattice: { shape: chain, size: [6] }
  terms:
    - { kind: exchange, J: [0, 0, 1], power: 3 }
    - { kind: field, h: [2, 0, 0] }
  dissipation: { down: 0.2, dephasing: 0.05 }
experiment:
  initial: up
  time: { from: 0, to: 6, points: 31 }
options: { samples: 200 }
