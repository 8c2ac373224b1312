# The doublets of the whole 6H term of Dy(III): energies, g-tensors, easy axes and J-mixing.
solver: magnetism
task: states
system:
  spins: [{ ion: Dy(LS) }]
  terms:
    - { kind: crystal-field, B: { '2,0': 420 cm-1, '2,2': -85 cm-1, '4,0': -55 cm-1, '4,3': 180 cm-1, '6,0': 15 cm-1 } }
experiment: { doublets: 8 }
