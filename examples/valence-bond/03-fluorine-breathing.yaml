# The covalent and the two ionic structures of F2, each with its own strictly atomic orbitals (L-BOVB).
solver: valence-bond
task: vbscf
system:
  atoms:
    - { element: F, position: 0 0 0 angstrom }
    - { element: F, position: 0 0 1.41 angstrom }
  basis: 6-31g
  active: { electrons: 2, guess: [F1 2pz, F2 2pz] }
experiment:
  structures: ['1-2', '1:', '2:']
  corePairs: { F1: 4, F2: 4 }
options: { localize: atoms, breathing: true }
