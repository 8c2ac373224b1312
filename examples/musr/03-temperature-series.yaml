# The hop rate against temperature, from raw histograms. The runs are simulated, with counting noise, for an asymmetry
# of 0.23, α = 1.1, Δ = 0.39/µs and ν = 3000/µs × exp(−1100 K/T).
solver: musr
task: model-asymmetry
system:
  components:
    - { weight: 0.2, static: { model: kubo-toyabe, delta: 0.39 1/us }, hopRate: 0.5 1/us }
experiment: { alpha: 1.1 }
fit:
  data:
    name: run
    from:
      task: asymmetry
      experiment:
        data:
          file: runs/100K.bin
          forward: [2]
          backward: [1]
          pack: 5
          background: { forward: [0, 28], backward: [0, 28] }
  vary:
    - { name: hopRate, path: system.components.0.hopRate, from: 0 1/us }
    - { name: amplitude, path: system.components.0.weight }
sweep:
  - name: temperature
    path: fit.data.run.from.experiment.data.file
    values: [runs/100K.bin, runs/110K.bin, runs/120K.bin, runs/130K.bin, runs/140K.bin, runs/150K.bin, runs/160K.bin]
