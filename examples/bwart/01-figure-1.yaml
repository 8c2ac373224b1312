# Fig. 1 of Rangel, Baveye and Robinson (2012): a spin 1/2 at 250 MHz recovers by its g anisotropy after a 1 ns pulse.
# These g values resonate at 6.96 mT, not at the paper's 8.92 mT. The exact rate is 5.91e6 1/s.
solver: bwart
task: recovery
system:
  spins:
    - { name: e, type: electron, g: [2.2, 2.6, 2.9] }
  motion: { model: brownian, diffusion: 2.618e8 1/s }
experiment:
  field: 6.959 mT
  pulse: { amplitude: 6.959 mT, duration: 1 ns }
  time: { from: 0 ns, to: 500 ns, points: 101 }
