# A 14N nitroxide tumbling slowly, at X band. The basis converges by itself.
solver: sle
task: cw-spectrum
system:
  spins:
    - { name: e, type: electron, g: [2.008, 2.006, 2.003] }
    - { name: N, type: 14N }
  terms:
    - { kind: hyperfine, between: [e, N], tensor: 20 20 100 MHz }
  motion: { model: brownian, correlationTime: 3 ns }
experiment:
  frequency: 9.5 GHz
  linewidth: { gaussian: 0.15 mT }
