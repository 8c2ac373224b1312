/** For `spindrift init`. */
export const ISING_CHAIN = {
  units: 'natural' as const,
  lattice: { shape: 'chain' as const, size: [8] },
  terms: [
    { kind: 'exchange' as const, J: [0, 0, -1] },
    { kind: 'field' as const, h: [0.5, 0, 0.25] },
  ],
};

export const TIMES = { from: 0, to: 8, points: 17 };
