# Figure 1 of Allodi and De Renzi (2014), after Hayano et al. (1979): the zero-field Kubo-Toyabe function on 8192
# points. Slow hopping removes the 1/3 tail, and fast hopping narrows the line. With this width the time is Δt.
solver: musr
task: polarization
system:
  static: { model: kubo-toyabe, delta: 1 1/us }
experiment:
  time: { from: 0 us, to: 10 us, points: 8192 }
sweep:
  - { name: hopRate, path: system.hopRate, values: 0 0.1 0.2 0.5 1 2 5 10 20 1/us }
