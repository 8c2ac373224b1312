# The spikes in Fig. 2 of Pucci, Roy and Kastner (2016), which J = h = 1 gives in their convention: here −4 and −2.
solver: bbgky
task: quench
system:
  units: natural
  lattice: { shape: chain, size: [11] }
  terms:
    - { kind: exchange, J: [0, 0, -4], power: 0.5 }
    - { kind: field, h: [-2, 0, 0] }
experiment:
  initial: { direction: [1, 0, 0] }
  time: { from: 0, to: 0.6, points: 31 }
  observables: [magnetization, squeezing]
options: { sampling: all }
