# The couplings of HSiBr and the radiative rate of each sublevel.
solver: spin-orbit-ci
task: states
system:
  geometry: hsibr.xyz
  hamiltonian: pm3
  active: { electrons: 6, orbitals: 5 }
  spinOrbit: { Si: 650.6 cm-1, Br: 796.2 cm-1 }
experiment:
  states: { singlet: 2, triplet: 2 }
