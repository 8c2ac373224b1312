const planck = 6.62607015e-34;

/** CODATA 2022, in SI units. */
export const constants = {
  planck,
  hbar: planck / (2 * Math.PI),
  speedOfLight: 299792458,
  elementaryCharge: 1.602176634e-19,
  boltzmann: 1.380649e-23,
  avogadro: 6.02214076e23,
  vacuumPermeability: 1.25663706127e-6,
  bohrMagneton: 9.2740100657e-24,
  nuclearMagneton: 5.0507837393e-27,
  /** The magnitude of the free electron's g. */
  electronG: 2.00231930436092,
  /** Of the positive muon. */
  muonMagneticMoment: 4.4904483e-26,
  atomicMass: 1.66053906892e-27,
  bohrRadius: 5.29177210544e-11,
  hartree: 4.359744722206e-18,
} as const;
