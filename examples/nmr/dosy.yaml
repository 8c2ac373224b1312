# Stimulated-echo DOSY: water fades before the solute, each by the law of Stejskal and Tanner (1965).
solver: nmr
task: sequence
system:
  components:
    - { spins: [{ type: 1H, shift: 4.7 ppm }], diffusion: 2.3e-9 m2/s }
    - { spins: [{ type: 1H, shift: 4.1 ppm }], diffusion: 5e-10 m2/s }
  relaxation: { t1: 2 s, t2: 0.2 s }
experiment:
  spectrometer: 400 MHz
  carriers: { 1H: 4.4 ppm }
  sampleLength: infinite
  sequence:
    - { pulse: 1H, flip: 90 deg, phase: y }
    - { gradient: 1 G/cm, duration: 2 ms }
    - { pulse: 1H, flip: 90 deg, phase: y }
    - { select: { 1H: 0 } }
    - { delay: 50 ms }
    - { pulse: 1H, flip: 90 deg, phase: -y }
    - { gradient: 1 G/cm, duration: 2 ms }
  acquire: { channel: 1H, points: 512, width: 500 Hz }
sweep:
  - name: gradient
    path: [experiment.sequence.1.gradient, experiment.sequence.6.gradient]
    values: 2 10 20 30 G/cm
