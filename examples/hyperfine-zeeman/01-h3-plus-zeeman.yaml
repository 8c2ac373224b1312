# The Zeeman pattern of the lowest ortho level of H3+, in the field range of Avila et al. (2024).
# g and the isotropic spin-rotation constant are theirs, but its anisotropy is that of the bare nuclei: these are not their numbers.
solver: hyperfine-zeeman
task: levels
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
experiment:
  levels: [{ J: 1, index: 1 }]
  field: { from: 0 G, to: 45 G, points: 91 }
