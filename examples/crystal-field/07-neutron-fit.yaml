# Two parameters of a trigonal Yb(III) site from its levels, and then its neutron spectrum.
solver: crystal-field
task: transitions
system:
  ion: Yb3+
  terms:
    - { kind: wybourne, B: { '2,0': 500 cm-1, '4,0': 1000 cm-1, '4,3': 700 cm-1, '6,0': 250 cm-1 } }
experiment:
  temperature: 100 K
  transfer: { from: -200 cm-1, to: 600 cm-1, points: 401 }
  width: 15 cm-1
fit:
  data:
    - { name: levels, variable: energy, at: [1, 2, 3], values: 294 440 511 cm-1, sigma: 2 cm-1 }
  vary:
    - { name: B20, path: 'system.terms.0.B.2,0' }
    - { name: B40, path: 'system.terms.0.B.4,0' }
