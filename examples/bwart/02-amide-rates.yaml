# R1, R2 and the cross relaxation behind the NOE of a backbone amide that wobbles in a tumbling protein.
solver: bwart
task: relaxation-rates
system:
  spins:
    - { name: N, type: 15N, position: 0 0 0 angstrom, shift: -56.7 -56.7 113.4 ppm, shiftFrame: 0 17 0 deg }
    - { name: H, type: 1H, position: 0 0 1.02 angstrom }
  terms:
    - { kind: dipolar }
  motion:
    model: brownian
    correlationTime: 100 ps
    potential: [{ L: 2, M: 0, K: 0, lambda: 8 }]
    tumbling: { correlationTime: 5 ns }
experiment:
  field: 14.1 T
