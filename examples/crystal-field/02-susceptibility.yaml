# χT of the same complex, and the pseudocontact shifts of two protons.
solver: crystal-field
task: susceptibility
system:
  ion: Dy3+
  terms:
    - { kind: point-charges, file: dysprosium.inp, shielding: true }
experiment:
  temperature: { from: 2 K, to: 300 K, points: 100 }
  nuclei: [0 0 6 angstrom, 5 0 0 angstrom]
