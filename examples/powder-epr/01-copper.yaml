# A frozen solution of an axial Cu(II) complex, with both natural isotopes and a strain of g and A.
solver: powder-epr
task: cw-spectrum
system:
  spins:
    - { name: e, type: electron, g: [2.05, 2.05, 2.25] }
    - { name: Cu, type: Cu }
  terms:
    - { kind: hyperfine, between: [e, Cu], tensor: 50 50 500 MHz }
  strains:
    - { kind: parameter, path: system.spins.e.g.2, fwhm: 0.02 }
    - { kind: parameter, path: system.terms.0.tensor.2, fwhm: 40 MHz }
  strainCorrelations: [{ between: [0, 1], r: -1 }]
experiment:
  frequency: 9.5 GHz
  linewidth: { gaussian: 2.5 mT }
