# The last row of Table 1 of Friis-Jensen, Cooper and Rettrup (1998): 132 functions of 924 primitives.
solver: valence-bond
task: spin-basis
system: { active: { electrons: 12 }, multiplicity: 1 }
options: { spinBasis: projected }
