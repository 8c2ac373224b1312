# The ³Π state of section 2.2 of Western (2017), with B = 1 and A = 20 cm⁻¹. It goes from case (a) at J = 5 to case (b)
# at J = 20, where the largest coefficient no longer tells Ω (eqs 3 and 4), but the order of the energies still does.
solver: rovibronic
task: levels
system:
  type: linear
  states: [{ name: X, lambda: Pi, spin: 1, constants: { B: 1 cm-1, A: 20 cm-1 } }]
options: { jMax: 20 }
experiment: { temperature: 50 K }
