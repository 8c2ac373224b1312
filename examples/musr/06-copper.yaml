# A muon among six copper nuclei, 8192 states, by random-phase states. Near 8 mT its Zeeman energy matches their
# quadrupole splitting, and it relaxes again.
solver: musr
task: polarization
system:
  spins:
    - { name: mu, type: muon, position: 0 0 0 angstrom }
    - { type: 63Cu, position: 1.8 0 0 angstrom }
    - { type: 63Cu, position: -1.8 0 0 angstrom }
    - { type: 63Cu, position: 0 1.8 0 angstrom }
    - { type: 63Cu, position: 0 -1.8 0 angstrom }
    - { type: 63Cu, position: 0 0 1.8 angstrom }
    - { type: 63Cu, position: 0 0 -1.8 angstrom }
  terms:
    - { kind: dipolar, between: [mu, 1] }
    - { kind: dipolar, between: [mu, 2] }
    - { kind: dipolar, between: [mu, 3] }
    - { kind: dipolar, between: [mu, 4] }
    - { kind: dipolar, between: [mu, 5] }
    - { kind: dipolar, between: [mu, 6] }
    - { kind: quadrupole, site: 1, coupling: 2.2 MHz, frame: 0 90 0 deg }
    - { kind: quadrupole, site: 2, coupling: 2.2 MHz, frame: 0 90 0 deg }
    - { kind: quadrupole, site: 3, coupling: 2.2 MHz, frame: 90 90 0 deg }
    - { kind: quadrupole, site: 4, coupling: 2.2 MHz, frame: 90 90 0 deg }
    - { kind: quadrupole, site: 5, coupling: 2.2 MHz, frame: 0 0 0 deg }
    - { kind: quadrupole, site: 6, coupling: 2.2 MHz, frame: 0 0 0 deg }
experiment:
  time: { from: 0 us, to: 12 us, points: 121 }
  field: 0 4 8 mT
  crystal: { field: [0, 0, 1] }
options: { samples: 8 }
