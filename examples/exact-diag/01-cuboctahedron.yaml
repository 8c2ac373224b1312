# All 4096 states of the s = 1/2 Heisenberg cuboctahedron, as multiplets with their irreps of O_h.
solver: exact-diag
task: spectrum
system:
  units: natural
  lattice: { shape: cuboctahedron }
  terms:
    - { kind: exchange, J: 1 }
