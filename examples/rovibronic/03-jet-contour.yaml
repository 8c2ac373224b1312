# A b-type band of a jet-cooled molecule like fluorobenzene.
solver: rovibronic
task: spectrum
system:
  type: asymmetric-top
  pointGroup: C2v
  weights: { ee: 10, eo: 10, oe: 6, oo: 6 }
  initial: [lower]
  states:
    - { name: S0, manifold: lower, constants: { A: 0.1889 cm-1, B: 0.0858 cm-1, C: 0.059 cm-1 } }
    - {
        name: S1,
        manifold: upper,
        symmetry: B2,
        constants: { Origin: 37813.8 cm-1, A: 0.1775 cm-1, B: 0.0846 cm-1, C: 0.0573 cm-1 },
      }
  moments: [{ bra: S1, ket: S0, axis: b, strength: 1 D }]
experiment:
  temperature: 3 K
  wavenumber: { from: 37810 cm-1, to: 37817 cm-1, points: 701 }
  linewidth: { gaussian: 0.05 cm-1 }
