# A simulated PSI run, reduced to an asymmetry. `--out run.dat` writes it as text.
solver: musr
task: asymmetry
experiment:
  data:
    file: runs/100K.bin
    forward: [2]
    backward: [1]
    alpha: 1.1
    pack: 5
    background: { forward: [0, 28], backward: [0, 28] }
