# The Raman components from (J, K) = (1, 1) to (2, 1) of H3+ at 30 G, with a model polarisability.
solver: hyperfine-zeeman
task: transitions
system:
  spins:
    - { name: H1, type: 1H, position: 0 0 -0.952627944 bohr }
    - { name: H2, type: 1H, position: 0 0.825 0.476313972 bohr }
    - { name: H3, type: 1H, position: 0 -0.825 0.476313972 bohr }
  rotor: { model: rigid, constants: 20.6 43.5 43.5 cm-1 }
  terms:
    - { kind: dipolar }
    - { kind: spin-rotation, site: H1, nuclearScale: 0.547808 }
    - { kind: rotational-zeeman, tensor: [0.9761, 0.9249, 0.9249] }
    - { kind: polarizability, tensor: 2.2 3.55 3.55 bohr3 }
experiment:
  kind: raman
  lower: { J: 1, index: 0 }
  upper: { J: 2, index: 1 }
  field: 30 G
