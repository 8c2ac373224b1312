# 256 polar molecules with dipolar spin exchange and dephasing, at first order.
solver: bbgky
task: quench
system:
  lattice: { shape: square, size: [16, 16] }
  terms:
    - { kind: exchange, J: -100 -100 0 Hz, power: 3 }
  dissipation: { dephasing: 5 1/s }
experiment:
  initial: { direction: [1, 0, 0] }
  time: { from: 0 ms, to: 4 ms, points: 11 }
  observables: [magnetization, squeezing]
options: { correlationOrder: 1, samples: 1024 }
