# A label on a tumbling protein. label.txt is simulated: three rotamers that wobble, for 2 µs.
# A warning says how far the spectra of its two halves differ.
solver: md-epr
task: cw-spectrum
system:
  spins:
    - { name: e, type: electron, g: [2.00809, 2.00585, 2.00202] }
    - { name: N, type: 14N }
  terms:
    - { kind: hyperfine, between: [e, N], tensor: 6.2 4.3 36.9 G }
  motion:
    model: trajectory
    file: label.txt
    tumbling: { correlationTime: 9 ns }
experiment:
  frequency: 9.5 GHz
  linewidth: { gaussian: 0.3 mT, lorentzian: 0.1 mT }
