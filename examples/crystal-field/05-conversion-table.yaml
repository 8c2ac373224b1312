# Fiorucci and Ravera (2025), Table 3: with each A equal to 1, wybourne holds λ(k,q). theta is their Table 2 for f⁹.
solver: crystal-field
task: parameters
system:
  ion: Dy3+
  terms:
    - kind: stevens-a
      A:
        '2,0': 1 cm-1
        '2,1': 1 cm-1
        '2,2': 1 cm-1
        '4,0': 1 cm-1
        '4,1': 1 cm-1
        '4,2': 1 cm-1
        '4,3': 1 cm-1
        '4,4': 1 cm-1
        '6,0': 1 cm-1
        '6,1': 1 cm-1
        '6,2': 1 cm-1
        '6,3': 1 cm-1
        '6,4': 1 cm-1
        '6,5': 1 cm-1
        '6,6': 1 cm-1
