# The Ising ring of 101 spins of Begg, Green and Bhaseen (2021), with a self-consistent Weiss field.
solver: weiss-field
task: quench
system:
  units: natural
  lattice: { shape: chain, size: [101], periodic: true }
  terms:
    - { kind: exchange, J: [0, 0, -1] }
    - { kind: field, h: [-0.3, 0, 0] }
experiment:
  initial: down
  time: { from: 0, to: 2.5, points: 26 }
options: { samples: 20000 }
