# The Gd(III) complex of Fig. 3 of Lehner and Stoll (2020), from fast motion towards the rigid limit.
# All coherence orders are kept, where the paper cuts them.
solver: sle
task: cw-spectrum
system:
  spins:
    - { name: Gd, type: electron, spin: 3.5, g: 2 }
  terms:
    - { kind: zero-field, D: 500 MHz }
  motion: { model: brownian, correlationTime: 1 ns }
experiment:
  frequency: 9.2 GHz
  field: { from: 180 mT, to: 480 mT, points: 1201 }
  harmonic: 0
  linewidth: { gaussian: 2 mT }
sweep:
  - name: tau
    path: system.motion.correlationTime
    values: { from: 0.01 ns, to: 100 ns, points: 5, spacing: log }
