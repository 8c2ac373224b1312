# The moments of an itinerant island vary with the angles between them.
solver: oso-lbfgs
task: evaluate
system:
  lattice: { shape: square, size: [8, 8] }
  itinerant: { level: -2.4 eV, repulsion: 2.6 eV, width: 0.2 eV, hopping: [0.18 eV] }
experiment:
  initial: { kind: skyrmion, radius: 4, helicity: 90 deg }
