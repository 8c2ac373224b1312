# A labelled protein with a little free label beside it.
solver: sle
task: cw-spectrum
system:
  spins:
    - { name: e, type: electron, g: [2.0086, 2.0064, 2.0026] }
    - { name: N, type: 14N }
  terms:
    - { kind: hyperfine, between: [e, N], tensor: 17 16 100 MHz }
  components:
    - { weight: 0.97, motion: { model: brownian, correlationTime: 8 ns } }
    - { weight: 0.03, motion: { model: brownian, correlationTime: 50 ps }, linewidth: { gaussian: 0.12 mT } }
experiment:
  frequency: 9.5 GHz
  linewidth: { gaussian: 0.2 mT }
