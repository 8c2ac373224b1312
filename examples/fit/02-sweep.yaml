# A nitroxide from fast to slow tumbling. The spectrum gains the dimension tau.
solver: sle
task: cw-spectrum
system:
  spins:
    - { name: e, type: electron, g: [2.008, 2.006, 2.003] }
    - { name: N, type: 14N }
  terms:
    - { kind: hyperfine, between: [e, N], tensor: 20 20 100 MHz }
  motion: { model: brownian }
experiment:
  frequency: 9.5 GHz
  field: { from: 332 mT, to: 345 mT, points: 521 }
  linewidth: { gaussian: 0.15 mT }
sweep:
  - { name: tau, path: system.motion.correlationTime, values: { from: 1 ns, to: 16 ns, points: 5, spacing: log } }
