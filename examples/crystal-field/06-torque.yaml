# The torque on a tetragonal Tb(III) ion, with the parameters of the example of NJA-CFS.
solver: crystal-field
task: torque
system:
  ion: Tb3+
  terms:
    - kind: stevens-a
      A: { '2,0': 293 cm-1, '4,0': -197 cm-1, '4,4': 863 cm-1, '6,0': 15.1 cm-1, '6,4': 357 cm-1 }
experiment:
  temperature: 2 K
  field: 0.5 2 T
  axis: [0, 1, 0]
  start: [0, 0, 1]
  angle: { from: 0 deg, to: 180 deg, points: 61 }
