# Figure 2 of Meresi et al. (1999): the 31P gradient echo of a bound fluorophosphate, with shift tensors of typical size.
# Dipole-CSA cross-correlation makes the doublet unequal, and long gradients weaken its broad line further.
solver: nmr
task: sequence
system:
  spins:
    - { name: P, type: 31P, position: 0 0 0 angstrom, shift: -60 -40 100 ppm, shiftFrame: 0 10 0 deg }
    - { name: F, type: 19F, position: 0 0 1.58 angstrom, shift: 30 30 -60 ppm }
  terms:
    - { kind: dipolar }
    - { kind: scalar, between: [P, F], J: -890 Hz }
  motion: { model: brownian, correlationTime: 73 ns }
experiment:
  spectrometer: 269 MHz
  sequence:
    - { pulse: 31P, flip: 90 deg, phase: y }
    - { gradient: 2 G/cm, duration: 0.2 ms }
    - { gradient: -2 G/cm, duration: 0.2 ms }
  acquire: { channel: 31P, points: 256, width: 4 kHz, processing: { lineBroadening: 30 Hz } }
sweep:
  - name: duration
    path: [experiment.sequence.1.duration, experiment.sequence.2.duration]
    values: 0.2 2 ms
  # These undo the evolution under J during the gradients: for both lines, and then for the narrow one.
  - { name: slope, with: duration, path: experiment.acquire.processing.phase1, values: -576 0 deg }
  - { name: phase, with: duration, path: experiment.acquire.processing.phase0, values: 0 281 deg }
