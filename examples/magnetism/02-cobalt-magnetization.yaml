# Distorted octahedral Co(II), with its orbital moment. The powder average converges by itself.
solver: magnetism
task: magnetization
system:
  spins: [{ name: Co, ion: Co(II)Oh(w), orbitalFactor: -1.35 }]
  terms:
    - { kind: crystal-field, site: Co, B: { '2,0': -90 cm-1, '2,2': 25 cm-1 } }
experiment:
  field: { from: 0 T, to: 7 T, points: 29 }
  temperature: 2 4 10 K
