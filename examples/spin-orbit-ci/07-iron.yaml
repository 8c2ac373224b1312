# The iron row of Table 2 of Granucci and Persico (2011): A = −97.7 cm⁻¹ and ξ = 391 cm⁻¹.
solver: spin-orbit-ci
task: atomic-parameter
experiment:
  term: 5D
  levels:
    - { J: 4, energy: 0 cm-1 }
    - { J: 3, energy: 416 cm-1 }
    - { J: 2, energy: 704 cm-1 }
    - { J: 1, energy: 888 cm-1 }
    - { J: 0, energy: 978 cm-1 }
