# The eight allowed levels of H3+ with J ≤ 3, on a cubic model surface. Table S1 of Avila et al. (2024) has them at
# 64.1, 87.0, 169.3, 237.4, 315.4, 428.0, 494.8 and 516.9 cm-1; a published surface, given as {file}, comes within 0.05 %.
solver: hyperfine-zeeman
task: rovibrational
system:
  spins: [{ type: 1H }, { type: 1H }, { type: 1H }]
  rotor:
    model: triatomic
    surface:
      form: x3-polynomial
      re: 1.65 bohr
      beta: 1.3
      degenerate: morse
      unit: hartree
      terms:
        [
          [2, 0, 0, 0.205],
          [0, 2, 0, 0.267],
          [3, 0, 0, -0.05],
          [1, 2, 0, -0.24],
          [2, 2, 0, 0.13],
          [0, 4, 0, 0.045],
          [4, 0, 0, 0.025],
        ]
experiment: { jMax: 3, maxEnergy: 600 cm-1 }
options: { tolerance: 0.1 cm-1 }
