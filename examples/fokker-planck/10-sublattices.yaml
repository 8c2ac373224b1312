# Fig. 4a of Xu et al. (2024): a spin-orbit torque steps unstrained Mn3Sn through its six wells.
solver: fokker-planck
task: evolution
system: { kind: octupole, material: mn3sn-xu2024, temperature: 0 K, thickness: 30 nm, efficiency: 0.06 }
experiment:
  initial: { angle: -120 deg }
  field: 10 0 0 mT
  current: 5 MA/cm2
  time: { from: 0 ns, to: 1 ns, points: 101 }
options: { method: sublattice }
