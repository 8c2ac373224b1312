# The terms of a doubly ionised vanadium atom with two 3p holes. `--out terms.txt` writes the exact fractions.
solver: vector-coupling
task: terms
system:
  configuration: 3p4 3d3
  integrals:
    F2(3p,3p): 95000 cm-1
    F2(3d,3d): 66000 cm-1
    F4(3d,3d): 41000 cm-1
    F2(3p,3d): 74000 cm-1
    G1(3p,3d): 92000 cm-1
    G3(3p,3d): 56000 cm-1
