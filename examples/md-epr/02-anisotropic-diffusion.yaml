# Fig. 2 of Sezer, Freed and Roux (2008): rhombic diffusion, with each axis in turn the fastest.
solver: md-epr
task: cw-spectrum
system:
  spins:
    - { name: e, type: electron, g: [2.00809, 2.00585, 2.00202] }
    - { name: N, type: 14N }
  terms:
    - { kind: hyperfine, between: [e, N], tensor: 6.2 4.3 36.9 G }
  motion: { model: brownian, diffusion: 1e7 3e7 1e8 1/s }
experiment:
  frequency: 9.54 GHz
  field: { from: 334 mT, to: 346 mT, points: 601 }
  linewidth: { gaussian: 0.118 mT }
options: { highField: true, precision: single, samples: 100000 }
sweep:
  - name: diffusion
    path: system.motion.diffusion
    values: [1e7 3e7 1e8 1/s, 1e8 1e7 3e7 1/s, 3e7 1e8 1e7 1/s]
