# The contact density of lithium to eighth order. Core polarisation comes in at the first.
solver: atomic-perturbation
task: hyperfine
system: { nucleus: 7Li }
options: { potential: exchangeless, order: 8, maxL: 2 }
