# Where T1 can return to S0, and their coupling there.
solver: spin-orbit-ci
task: crossing
system:
  geometry: hsibr.xyz
  hamiltonian: mndo
  active: { electrons: 6, orbitals: 5 }
  spinOrbit: { Si: 650.6 cm-1, Br: 796.2 cm-1 }
experiment:
  states: { singlet: 2, triplet: 2 }
  target: [S0, T1]
