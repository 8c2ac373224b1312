# B and D of carbon monoxide from five rotational lines.
solver: rovibronic
task: lines
system:
  type: linear
  states: [{ name: X, constants: { B: 57600 MHz, D: 0.1 MHz } }]
  moments: [{ bra: X, ket: X, strength: 0.11 D }]
experiment: { lines: [R(0), R(1), R(2), R(3), R(4)] }
fit:
  data: { variable: position, values: 115271.202 230538.000 345795.990 461040.768 576267.931 MHz, sigma: 0.001 MHz }
  vary:
    - { name: B, path: system.states.X.constants.B }
    - { name: D, path: system.states.X.constants.D }
