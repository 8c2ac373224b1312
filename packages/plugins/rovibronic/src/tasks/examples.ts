/** The ground state of OH, and its A–X (0,0) band, with rounded constants. */
const X = {
  name: 'X',
  manifold: 'lower',
  lambda: 'Pi',
  spin: 0.5,
  constants: {
    B: '18.535 cm-1',
    D: '0.00191 cm-1',
    A: '-139.05 cm-1',
    gamma: '-0.119 cm-1',
    p: '0.235 cm-1',
    q: '-0.0387 cm-1',
  },
} as const;
const A = {
  name: 'A',
  manifold: 'upper',
  spin: 0.5,
  constants: { Origin: '32420.9 cm-1', B: '16.965 cm-1', D: '0.00206 cm-1', gamma: '0.226 cm-1' },
} as const;

export const HYDROXYL = {
  type: 'linear' as const,
  states: [X],
  moments: [{ bra: 'X', ket: 'X', strength: '1.655 D' }],
};
export const HYDROXYL_BAND = {
  type: 'linear' as const,
  initial: ['lower'],
  states: [X, A],
  moments: [{ bra: 'A', ket: 'X', strength: '0.26 D' }],
};
