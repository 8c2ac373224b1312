# Figure 4.6.1 of PHI's manual: the dimer of copper acetate at 1 T, with the J and g that are fitted there.
solver: magnetism
task: susceptibility
system:
  spins:
    - { name: a, ion: Cu(II)Oh, g: 2.12 }
    - { name: b, ion: Cu(II)Oh, g: 2.12 }
  terms:
    - { kind: exchange, between: [a, b], J: -144.6 cm-1, convention: -2J }
experiment:
  field: 1 T
  temperature: { from: 2 K, to: 300 K, points: 150 }
