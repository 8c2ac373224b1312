# A PHI input, unchanged. "spindrift run dimer.input --out results/" does the same, and writes the .res files.
solver: magnetism
task: phi
system: { file: dimer.input }
