# Relaxation of an amide 15N-1H pair in a protein.
solver: nmr
task: rates
system:
  spins:
    - { name: N, type: 15N, position: 0 0 0 angstrom, shift: 160 160 0 ppm }
    - { name: H, type: 1H, position: 0 0 1.02 angstrom }
  terms:
    - { kind: dipolar }
  motion: { model: brownian, correlationTime: 5 ns }
experiment:
  spectrometer: 600 MHz
