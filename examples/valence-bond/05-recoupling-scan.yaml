# As hydrogen nears beryllium, the atom's own pair (1-2) gives way to a bond (2-3).
solver: valence-bond
task: scan
system:
  atoms:
    - { element: Be, position: 0 0 0 angstrom }
    - { element: H, position: 0 0 2.6 angstrom }
  basis: 6-31g
  active:
    electrons: 3
    guess: [{ Be1 2s: 0.9, Be1 2pz: -0.4 }, { Be1 2s: 0.9, Be1 2pz: 0.4 }, H2 1s]
experiment:
  bond: { atoms: [Be1, H2], values: { from: 2.6 angstrom, to: 1.1 angstrom, points: 6 } }
options: { spinBasis: rumer }
