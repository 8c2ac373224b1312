# Figure 2 of Ivanov, Uzdin and Jónsson (2021): random spins relax to two skyrmions, at -21.94 meV for each spin.
solver: oso-lbfgs
task: minimize
system:
  lattice: { shape: square, size: [20, 20], periodic: true }
  terms:
    - { kind: exchange, J: 10 meV, convention: -J }
    - { kind: dzyaloshinskii-moriya, D: -5 meV, type: bloch }
    - { kind: field, h: 0 0 -2 meV }
experiment:
  initial: { kind: random }
options: { seed: 5 }
