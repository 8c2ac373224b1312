# The A ²Σ⁺ – X ²Π (0,0) band of OH in absorption, with rounded constants.
solver: rovibronic
task: lines
system:
  type: linear
  initial: [lower]
  states:
    - name: X
      manifold: lower
      lambda: Pi
      spin: 0.5
      constants:
        { B: 18.535 cm-1, D: 0.00191 cm-1, A: -139.05 cm-1, gamma: -0.119 cm-1, p: 0.235 cm-1, q: -0.0387 cm-1 }
    - {
        name: A,
        manifold: upper,
        spin: 0.5,
        constants: { Origin: 32420.9 cm-1, B: 16.965 cm-1, D: 0.00206 cm-1, gamma: 0.226 cm-1 },
      }
  moments: [{ bra: A, ket: X, strength: 0.26 D }]
experiment: { temperature: 600 K, intensity: hitran }
options: { minIntensity: 1.0e-19 }
