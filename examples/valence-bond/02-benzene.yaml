# The Kekulé and Dewar weights of benzene. `--out benzene.molden` writes the orbitals.
solver: valence-bond
task: spin-coupled
system:
  geometry: benzene.xyz
  basis: sto-3g
  active: { electrons: 6, guess: [C1 2pz, C2 2pz, C3 2pz, C4 2pz, C5 2pz, C6 2pz] }
options: { core: frozen, spinBasis: rumer }
