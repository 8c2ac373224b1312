# The steps in M of six S = 5/2 in a ring. Its 46 656 states are split by total spin and by the ring's symmetry.
solver: magnetism
task: magnetization
system:
  spins:
    [
      { ion: Fe(III)Oh(w) },
      { ion: Fe(III)Oh(w) },
      { ion: Fe(III)Oh(w) },
      { ion: Fe(III)Oh(w) },
      { ion: Fe(III)Oh(w) },
      { ion: Fe(III)Oh(w) },
    ]
  terms:
    - { kind: exchange, between: [0, 1], J: 15 cm-1 }
    - { kind: exchange, between: [1, 2], J: 12 cm-1 }
    - { kind: exchange, between: [2, 3], J: 15 cm-1 }
    - { kind: exchange, between: [3, 4], J: 12 cm-1 }
    - { kind: exchange, between: [4, 5], J: 15 cm-1 }
    - { kind: exchange, between: [5, 0], J: 12 cm-1 }
experiment:
  field: { from: 0 T, to: 50 T, points: 251 }
  temperature: 0.7 4.2 K
