# The hyperfine constant of 9Be+, summed to all orders. It is measured as −625.009 MHz.
solver: atomic-perturbation
task: all-order
system: { nucleus: 9Be }
options: { maxL: 2 }
