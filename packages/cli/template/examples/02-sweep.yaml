# The same triplet at four temperatures.
solver: __name__
task: heat-capacity
system:
  spins:
    - { type: electron, spin: 1 }
  terms:
    - { kind: zero-field, D: 3 cm-1 }
experiment:
  field: { from: 0 T, to: 10 T, points: 101 }
sweep:
  - { name: temperature, path: experiment.temperature, values: [0.5 K, 1 K, 2 K, 4 K] }
