# g, D and E of a Ni(II) complex from χT, the magnetisation and a 240 GHz EPR spectrum together.
# The data are synthetic, with noise: g = 2.21, D = −3.2 cm⁻¹ and E = 0.4 cm⁻¹. A Bruker file needs no "columns".
solver: magnetism
task: susceptibility
system:
  spins: [{ name: Ni, ion: Ni(II)Oh, g: 2.19 }]
  terms: [{ kind: zero-field, site: Ni, D: -3.1 cm-1, E: 0.37 cm-1 }]
fit:
  data:
    - name: sus
      from: { task: magnetometer, system: { file: nickel-MvsT.dat, diamagnetism: -2e-4 cm3/mol } }
      variable: chiT
    - name: mag
      task: magnetization
      from: { task: magnetometer, system: { file: nickel-MvsH.dat, diamagnetism: -2e-4 cm3/mol } }
      variable: magnetization
    - name: epr
      solver: powder-epr
      task: cw-spectrum
      file: nickel-epr.txt
      columns: [{ name: field, unit: T }, { name: spectrum }]
      experiment: { frequency: 240 GHz, temperature: 10 K, linewidth: { gaussian: 300 mT } }
      scale: true
  vary:
    - { name: g, path: system.spins.Ni.g, from: 2, to: 2.4 }
    - { name: D, path: system.terms.0.D }
    - { name: E, path: system.terms.0.E }
