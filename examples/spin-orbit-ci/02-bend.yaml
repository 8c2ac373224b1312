# HSiBr bent until it is linear, after Figure 1 of Granucci and Persico (2011), with PM3 for their PM5.
solver: spin-orbit-ci
task: scan
system:
  atoms:
    - { element: Si, position: 0 0 0 angstrom }
    - { element: Br, position: 2.053 0 0 angstrom }
    - { element: H, position: -1.2208 0.5693 0 angstrom }
  hamiltonian: pm3
  active: { electrons: 6, orbitals: 5 }
  spinOrbit: { Si: 650.6 cm-1, Br: 796.2 cm-1 }
experiment:
  states: { singlet: 1, triplet: 3 }
  angle: { atoms: [Br2, Si1, H3], values: { from: 155 deg, to: 180 deg, points: 26 } }
