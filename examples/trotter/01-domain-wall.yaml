# A domain wall of the XXZ chain melts inside a light cone.
solver: trotter
task: quench
system:
  units: natural
  lattice: { shape: chain, size: [14] }
  terms:
    - { kind: exchange, J: [1, 1, 0.5] }
experiment:
  initial: domain-wall
  time: { from: 0, to: 10, points: 51 }
  observables: [local]
