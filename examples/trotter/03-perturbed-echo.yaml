# The Loschmidt echo of a Heisenberg ring, when double-quantum terms are not reversed.
solver: trotter
task: echo
system:
  units: natural
  lattice: { shape: chain, size: [12], periodic: true }
  terms:
    - { kind: exchange, J: 1 }
experiment:
  initial: neel
  perturbation:
    - { kind: exchange, J: [0.2, -0.2, 0], power: 3 }
  time: { from: 0, to: 12, points: 49 }
