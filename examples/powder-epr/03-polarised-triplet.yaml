# A photoexcited triplet, in absorption and emission.
solver: powder-epr
task: cw-spectrum
system:
  spins: [{ type: electron, spin: 1 }]
  terms: [{ kind: zero-field, D: 1395 MHz, E: -53 MHz }]
  populations: { basis: xyz, values: [0.76, 0.16, 0.08] }
experiment:
  frequency: 9.5 GHz
  field: { from: 270 mT, to: 410 mT, points: 701 }
  linewidth: { gaussian: 2 mT }
  harmonic: 0
