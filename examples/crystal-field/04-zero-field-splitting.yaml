# D and g of a stretched Co(II) tetrahedron. --out x_system.yaml writes them for the EPR solvers.
solver: crystal-field
task: spin-hamiltonian
system:
  ion: Co2+
  orbitalReduction: 0.85
  terms:
    - kind: aom
      ligands:
        - { sigma: 4000 cm-1, pi: 700 cm-1, angles: 0 48 0 deg }
        - { sigma: 4000 cm-1, pi: 700 cm-1, angles: 180 48 0 deg }
        - { sigma: 3500 cm-1, pi: 500 cm-1, angles: 90 130 0 deg }
        - { sigma: 3500 cm-1, pi: 500 cm-1, angles: 270 130 0 deg }
