# A 14N nitroxide at 250 MHz, where its lines are unevenly spaced. The motion is fast enough for Redfield theory.
solver: bwart
task: cw-spectrum
system:
  spins:
    - { name: e, type: electron, g: [2.009, 2.006, 2.002] }
    - { name: N, type: 14N }
  terms:
    - { kind: hyperfine, between: [e, N], tensor: 18 17 90 MHz }
  motion: { model: brownian, correlationTime: 0.2 ns }
experiment:
  frequency: 250 MHz
  field: { from: 6 mT, to: 11.5 mT, points: 551 }
  linewidth: { gaussian: 0.1 mT }
options: { method: redfield }
