# The catalogue of SO2 at 50 K. `spindrift spcat so2` writes the same lines to so2.cat.
solver: pickett
task: predict
system: { files: so2 }
