# The lowest M = 0 levels of OCS in an electric field.
solver: rovibronic
task: field-levels
system:
  type: linear
  states: [{ name: X, constants: { B: 6081.49 MHz } }]
  moments: [{ bra: X, ket: X, strength: 0.715 D }]
experiment:
  electricField: { from: 0 kV/cm, to: 200 kV/cm, points: 41 }
  m: 0
  count: 4
