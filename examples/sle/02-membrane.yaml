# A lipid spin label in a vesicle: ordered in its membrane, with the membranes at random (MOMD).
# For an aligned sample, add to the experiment:  director: { tilt: 50 deg }
solver: sle
task: cw-spectrum
system:
  spins:
    - { name: e, type: electron, g: [2.009, 2.006, 2.002] }
    - { name: N, type: 14N }
  terms:
    - { kind: hyperfine, between: [e, N], tensor: 18 16 94 MHz }
  motion:
    model: brownian
    diffusion: 5e7 5e7 3e8 1/s
    potential:
      - { L: 2, M: 0, K: 0, lambda: 2.2 }
      - { L: 2, M: 0, K: 2, lambda: -0.4 }
experiment:
  frequency: 9.5 GHz
  linewidth: { gaussian: 0.15 mT }
  modulation: 0.1 mT
