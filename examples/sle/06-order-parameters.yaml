# What the potential of 02-membrane.yaml means for order and for the rate of motion.
solver: sle
task: order-parameters
system:
  motion:
    model: brownian
    diffusion: 5e7 5e7 3e8 1/s
    potential:
      - { L: 2, M: 0, K: 0, lambda: 2.2 }
      - { L: 2, M: 0, K: 2, lambda: -0.4 }
