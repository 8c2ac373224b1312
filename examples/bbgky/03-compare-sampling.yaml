# Which scheme follows a dipolar XX chain longest? Ask a small copy, and use the answer on the large one.
solver: bbgky
task: compare-sampling
system:
  units: natural
  lattice: { shape: chain, size: [8] }
  terms:
    - { kind: exchange, J: [-1, -1, 0], power: 3 }
experiment:
  initial: { direction: [1, 0, 0] }
  time: { from: 0, to: 2.4, points: 13 }
