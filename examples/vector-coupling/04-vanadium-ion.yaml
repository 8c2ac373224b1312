# V⁺ with a 3p hole at the Hartree-Fock limit: −941.15175 hartree in the paper's Table VI.
solver: vector-coupling
task: scf
system:
  element: V
  configuration: '[Ne] 3s2 3p5 3d3 4s2'
  term: 5G
