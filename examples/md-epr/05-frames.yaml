# The label's axes and dihedral angles along a run.
solver: md-epr
task: frames
system:
  motion: { model: trajectory, file: label.txt }
