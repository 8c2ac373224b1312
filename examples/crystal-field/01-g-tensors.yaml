# The eight lowest doublets of a Dy(III) complex and their easy axes, among all 2002 states.
solver: crystal-field
task: g-tensor
system:
  ion: Dy3+
  terms:
    - { kind: point-charges, file: dysprosium.inp, shielding: true }
