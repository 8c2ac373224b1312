# Fig. 5e of Qian and Rakheja (2026): errors fall exponentially, and the lowest barrier reaches its floor first.
# The paper lists no material values, and its curves fall faster.
# mn3sn-strained is calibrated and partly unverified: K and δ are tuned to two thresholds of the paper, and
# J, D, Ms and α have not been checked against a source.
solver: fokker-planck
task: error-rate
system: { kind: octupole, material: mn3sn-strained, landscape: perturbative, temperature: 300 K, thermalStability: 5 }
experiment:
  field: 0 -0.3 0 T
  pulseWidth: { from: 0.2 ns, to: 4 ns, points: 20 }
sweep:
  - { name: barrier, path: system.thermalStability, values: [5, 15, 25, 35] }
