# The compact parameters from counted write errors. The counts are simulated, with 50, 60 uA and 1 ns.
solver: fokker-planck
task: error-rate
system: { kind: macrospin, thermalStability: 45, criticalCurrent: 55 uA, characteristicTime: 1.2 ns }
experiment: {}
fit:
  data:
    file: counts.csv
    columns: [{ name: current, unit: uA }, { name: pulseWidth, unit: ns }, { name: events }, { name: trials }]
    variable: errorRate
    likelihood: binomial
  vary:
    - { name: stability, path: system.thermalStability, from: 20, to: 100 }
    - { name: criticalCurrent, path: system.criticalCurrent, from: 20 uA, to: 100 uA }
    - { name: characteristicTime, path: system.characteristicTime, from: 0.3 ns, to: 5 ns }
