# The energy of lithium through third order in the potential of Schulman and Lee (1972), with their waves, l ≤ 3.
# Their Table III has −7.4132 hartree through first order and −7.4793 ± 0.0038 through third.
solver: atomic-perturbation
task: energy
system: { nucleus: 7Li }
options: { potential: exchangeless, maxL: 3, extrapolate: false }
