# The last example of Pickett's documentation: tied lines give chi_aa = 100, chi_cc = 50 and chi_bb = -150 MHz.
# The line 1(0,1) - 0(0,0) of a spin 1 then splits by -chi_aa/2, +chi_aa/4 and -chi_aa/20 for F = 0, 1 and 2.
solver: pickett
task: predict
system:
  var: |
    A quadrupole by its diagonal elements
    7
    a 3
    10000 90000
    20000 35000
    30000 27000
    110010000 100
    -110020000 -100
    110030000 50
    -110020000 -50
  int: |
    At 1 K
    0 1 3.5166 0 6 -6 -6 70 1
    1 1.0
