# A spin triplet. The heat capacity dips near 3.2 T, where its two lowest levels cross.
solver: __name__
task: heat-capacity
system:
  spins:
    - { type: electron, spin: 1 }
  terms:
    - { kind: zero-field, D: 3 cm-1 }
experiment:
  field: { from: 0 T, to: 10 T, points: 101 }
  temperature: 1 K
