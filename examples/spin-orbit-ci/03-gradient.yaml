# The gradients of two spin-mixed states, and the derivative coupling of two singlets.
solver: spin-orbit-ci
task: gradient
system:
  geometry: hsibr.xyz
  hamiltonian: pm3
  active: { electrons: 6, orbitals: 5 }
  spinOrbit: { Si: 650.6 cm-1, Br: 796.2 cm-1 }
experiment:
  states: { singlet: 2, triplet: 2 }
  target: [0, 3]
  derivativeCouplings: [[S0, S1]]
