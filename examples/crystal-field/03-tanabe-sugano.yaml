# The Tanabe-Sugano diagram of d⁶, with Dq = B at the scale 1.
solver: crystal-field
task: correlation-diagram
system:
  configuration: d6
  freeIon: { B: 1000 cm-1, C: 4420 cm-1, zeta: 0 cm-1 }
  terms:
    - { kind: wybourne, B: { '4,0': 21000 cm-1, '4,4': 12549.9004 cm-1 } }
experiment:
  scale: { from: 0, to: 3, points: 16 }
options:
  states: 100
