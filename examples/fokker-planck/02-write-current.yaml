# The current for one error in a billion writes, from the compact description of a junction.
solver: fokker-planck
task: write-current
system: { kind: macrospin, thermalStability: 55, criticalCurrent: 50 uA, characteristicTime: 1.2 ns }
experiment:
  errorRate: 1e-9
  pulseWidth: { from: 2 ns, to: 50 ns, points: 8, spacing: log }
