# The two-spinon continuum of the Heisenberg ring, whose lower edge is (π/2) J |sin q|.
solver: exact-diag
task: structure-factor
system:
  units: natural
  lattice: { shape: chain, size: [16], periodic: true }
  terms:
    - { kind: exchange, J: 1 }
experiment:
  q: [[0.0625], [0.125], [0.1875], [0.25], [0.3125], [0.375], [0.4375], [0.5]]
  energy: { from: 0, to: 3.5, points: 176 }
  broadening: 0.08
