# Mn(γ-picoline)₄I₂ at 95 GHz, with the parameters of Misra (1999), Fig. 3. Its transitions loop.
solver: powder-epr
task: cw-spectrum
system:
  spins: [{ type: electron, spin: 2.5, g: 2 }]
  terms: [{ kind: zero-field, D: 30030.34 MHz, E: 279.925 MHz }]
experiment:
  frequency: 95 GHz
  field: { from: 0 mT, to: 9000 mT, points: 901 }
  linewidth: { lorentzian: 140 mT }
  temperature: 10 K
options: { tolerance: 0.02 }
