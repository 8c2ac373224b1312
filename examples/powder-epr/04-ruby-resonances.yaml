# The lines of Cr(III) in ruby, with the field 30° from the c axis.
solver: powder-epr
task: resonances
system:
  spins: [{ type: electron, spin: 1.5, g: 1.98 }]
  terms: [{ kind: zero-field, D: -5.73 GHz }]
experiment:
  frequency: 9.5 GHz
  field: [0 mT, 1500 mT]
  orientations: [0 30 0 deg]
