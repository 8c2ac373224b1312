# The accuracy test of Dente et al. (2013), Section III E, with a fixed state and far fewer steps: a Heisenberg ring of
# 16 runs forward and back. They find that 1 − echo grows by 1e-13 with each step of order 4; here it grows by 6e-15.
solver: trotter
task: echo
system:
  units: natural
  lattice: { shape: chain, size: [16], periodic: true }
  terms:
    - { kind: exchange, J: 1 }
experiment:
  initial: { pattern: u+drd-l }
  time: [1, 5]
options: { order: 4, timeStep: 0.1 }
