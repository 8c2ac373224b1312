# The free induction decay of a label that jumps between two sites on a tumbling protein.
solver: md-epr
task: fid
system:
  spins:
    - { name: e, type: electron, g: [2.00809, 2.00585, 2.00202] }
    - { name: N, type: 14N }
  terms:
    - { kind: hyperfine, between: [e, N], tensor: 6.2 4.3 36.9 G }
  motion:
    model: jump
    sites: [0 0 0 deg, 0 70 0 deg]
    rates: [0 2e8 1/s, 4e8 0 1/s]
    tumbling: { correlationTime: 9 ns }
experiment:
  field: 340 mT
  time: { from: 0 ns, to: 100 ns, points: 201 }
