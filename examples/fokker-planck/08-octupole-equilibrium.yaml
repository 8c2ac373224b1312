# Fig. 5a of Qian and Rakheja (2026): the angle of an octupole with a barrier of 3 kT.
# mn3sn-strained is calibrated and partly unverified: K and δ are tuned to two thresholds of the paper, and
# J, D, Ms and α have not been checked against a source.
solver: fokker-planck
task: equilibrium
system: { kind: octupole, material: mn3sn-strained, temperature: 300 K, thermalStability: 3 }
