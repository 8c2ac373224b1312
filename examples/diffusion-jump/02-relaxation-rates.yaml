# Fig. 1(a) of Ilg (2024): the slowest rate against the field, and that of the closure, for two q = τB/τN.
solver: diffusion-jump
task: relaxation-spectrum
system: { units: natural, brownTime: 1, neelTime: 1 }
experiment:
  field: { from: 0, to: 5, points: 26 }
options: { modes: 1 }
sweep:
  - { name: neel, path: system.neelTime, values: [1, 10] }
