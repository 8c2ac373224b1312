# A ring of six Cr(III): the magnetisation climbs in steps as the multiplets cross.
solver: exact-diag
task: thermodynamics
system:
  lattice: { shape: chain, size: [6], periodic: true, spin: 1.5 }
  terms:
    - { kind: exchange, J: 11.8 cm-1 }
experiment:
  temperature: [0.5 K, 2 K, 5 K, 20 K]
  field: { from: 0 T, to: 40 T, points: 161 }
