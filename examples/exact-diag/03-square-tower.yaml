# The tower of states of the 4 × 4 antiferromagnet, with the staggered correlations of each member.
solver: exact-diag
task: lowest
system:
  units: natural
  lattice: { shape: square, size: [4, 4], periodic: true }
  terms:
    - { kind: exchange, J: 1 }
experiment:
  sectors:
    - { spin: 0, momentum: [0, 0] }
    - { spin: 1, momentum: [2, 2] }
    - { spin: 2, momentum: [0, 0] }
    - { spin: 3, momentum: [2, 2] }
  count: 3
  pairs: [[0, 1], [0, 5], [0, 6], [0, 10]]
  subsystem: [0, 1, 4, 5]
