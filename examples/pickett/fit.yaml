# B and D of OCS from its lowest lines, and what a further constant would gain. The files stand in the job as text.
solver: pickett
task: fit
system:
  par: |
    OCS
    2 10 10
    l -1 1 0 0
    100 6081.4 1e36 /B
    200 -1e-3  1e36 /-D
  lin: |2
      1  0                                12162.979 0.005
      2  1                                24325.930 0.005
      3  2                                36488.813 0.005
      4  3                                48651.604 0.005
      5  4                                60814.270 0.005
options: { suggest: true }
