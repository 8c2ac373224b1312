# The minimum of the highest sublevel of T1. --out path.xyz writes the steps.
solver: spin-orbit-ci
task: optimize
system:
  geometry: hsibr.xyz
  hamiltonian: mndo
  active: { electrons: 6, orbitals: 5 }
  spinOrbit: { Si: 650.6 cm-1, Br: 796.2 cm-1 }
experiment:
  states: { singlet: 2, triplet: 2 }
  target: 3
