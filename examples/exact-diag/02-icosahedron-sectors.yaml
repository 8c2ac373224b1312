# The blocks of the s = 3/2 icosahedron: Table 2 of Ghassemi Tabrizi and Kühne (2025) is dimensionSz.
# Its entry for M = 2 and Fg is misprinted, and should be 50068.
solver: exact-diag
task: sectors
system:
  units: natural
  lattice: { shape: icosahedron, spin: 1.5 }
  terms:
    - { kind: exchange, J: 1 }
