# The spin-coupled function that overlaps most with the exact ground state of a Hubbard ring at U = 4t.
solver: valence-bond
task: casvb
system:
  fcidump: hubbard-ring.fcidump
  active: { electrons: 6, guess: [1, 2, 3, 4, 5, 6] }
options: { spinBasis: rumer }
