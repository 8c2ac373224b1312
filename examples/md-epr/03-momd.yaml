# Fig. 3 of Sezer, Freed and Roux (2008): MOMD with c20 = 2.
solver: md-epr
task: cw-spectrum
system:
  spins:
    - { name: e, type: electron, g: [2.00809, 2.00585, 2.00202] }
    - { name: N, type: 14N }
  terms:
    - { kind: hyperfine, between: [e, N], tensor: 6.2 4.3 36.9 G }
  motion:
    model: brownian
    diffusion: 3e7 1/s
    potential: [{ L: 2, M: 0, K: 0, lambda: 2 }]
experiment:
  frequency: 9.54 GHz
  field: { from: 334 mT, to: 346 mT, points: 601 }
  linewidth: { gaussian: 0.118 mT }
options: { highField: true, precision: single, samples: 50000 }
