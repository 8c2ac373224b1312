# A skyrmion shrinks and collapses in a rising field, and does not come back.
solver: oso-lbfgs
task: minimize
system: { file: film.cfg }
experiment:
  initial: { kind: skyrmion, radius: 5 }
  field: [0 0 2 T, 0 0 3 T, 0 0 5 T, 0 0 8 T, 0 0 12 T, 0 0 20 T, 0 0 2 T]
