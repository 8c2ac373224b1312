# The rotamers of a run, their populations, and how fast they mix.
solver: md-epr
task: markov-model
system:
  motion: { model: trajectory, file: label.txt }
options: { markovLag: 1 ns }
