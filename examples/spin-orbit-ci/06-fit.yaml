# Two ξ from the coupled-cluster S0-T1 and S1-T1 couplings that Granucci and Persico (2011) fit.
solver: spin-orbit-ci
task: states
system:
  geometry: hsibr.xyz
  hamiltonian: pm3
  active: { electrons: 6, orbitals: 5 }
  spinOrbit: { Si: 650.6 cm-1, Br: 796.2 cm-1 }
experiment:
  states: { singlet: 2, triplet: 2 }
fit:
  data: { variable: coupling, at: [2, 6], values: [270.9 cm-1, 59.4 cm-1], sigma: 1 cm-1 }
  vary:
    - { name: xiSi, path: system.spinOrbit.Si }
    - { name: xiBr, path: system.spinOrbit.Br }
