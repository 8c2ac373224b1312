# The barrier against the collapse of a skyrmion, from a Spirit input file and two rough states.
solver: oso-lbfgs
task: path
system: { file: film.cfg }
experiment:
  initial: { kind: skyrmion, radius: 5 }
  final: { kind: uniform, direction: [0, 0, 1] }
