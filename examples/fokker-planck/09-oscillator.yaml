# A Mn3Sn oscillator across its threshold of 2.74 MA/cm2.
# mn3sn-strained is calibrated and partly unverified: K and δ are tuned to two thresholds of the paper, and
# J, D, Ms and α have not been checked against a source.
solver: fokker-planck
task: oscillation
system:
  kind: octupole
  material: mn3sn-strained
  temperature: 300 K
  thermalStability: 10
  thickness: 4 nm
  efficiency: 0.06
experiment:
  current: { from: 0.5 MA/cm2, to: 6 MA/cm2, points: 12 }
