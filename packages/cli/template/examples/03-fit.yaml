# Finds D from a curve that was calculated for 3 cm-1, and rounded to three decimals.
solver: __name__
task: heat-capacity
system:
  spins:
    - { type: electron, spin: 1 }
  terms:
    - { kind: zero-field, D: 2.7 cm-1 }
experiment:
  field: { from: 0 T, to: 8 T, points: 9 }
  temperature: 1 K
fit:
  data: { variable: heatCapacity, values: '0.472 0.508 0.397 0.029 0.218 0.439 0.315 0.157 0.066 R' }
  vary:
    - { name: D, path: system.terms.0.D }
