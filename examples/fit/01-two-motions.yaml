# A spin label in two environments: both correlation times, the line width and the amounts, from a noisy spectrum.
# The data were simulated with 0.8 ns, 9 ns, 0.14 mT and amounts of 200 and 800.
solver: sle
task: cw-spectrum
system:
  spins:
    - { name: e, type: electron, g: [2.008, 2.006, 2.003] }
    - { name: N, type: 14N }
  terms:
    - { kind: hyperfine, between: [e, N], tensor: 20 20 100 MHz }
  components:
    - motion: { model: brownian, correlationTime: 1.5 ns }
    - motion: { model: brownian, correlationTime: 5 ns }
experiment:
  frequency: 9.5 GHz
  linewidth: { gaussian: 0.1 mT }
fit:
  data:
    name: epr
    file: two-motions.txt
    columns: [{ name: field, unit: G }, { name: spectrum }]
    scale: each
    baseline: 0
  vary:
    - { name: mobile, path: system.components.0.motion.correlationTime, from: 0.1 ns, to: 3 ns, spacing: log }
    - { name: immobile, path: system.components.1.motion.correlationTime, from: 3 ns, to: 30 ns, spacing: log }
    - { name: width, path: experiment.linewidth.gaussian, from: 0 mT, to: 0.5 mT }
