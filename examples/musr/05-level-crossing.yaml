# The two avoided level crossings of a muoniated radical in a crystal: the muon flips alone, and then with the proton.
solver: musr
task: integral
system:
  spins:
    - { name: mu, type: muon }
    - { name: e, type: electron }
    - { name: H, type: 1H }
  terms:
    - { kind: hyperfine, between: [e, mu], tensor: 510 510 523 MHz }
    - { kind: hyperfine, between: [e, H], tensor: 124 124 130 MHz }
experiment:
  field: { from: 1.7 T, to: 2.25 T, points: 276 }
  crystal: { field: [1, 0, 1] }
