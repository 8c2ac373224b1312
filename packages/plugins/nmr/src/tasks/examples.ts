export const TWO_PROTONS = {
  spins: [
    { name: 'a', type: '1H', shift: '1.85 ppm' },
    { name: 'b', type: '1H', shift: '2.2 ppm' },
  ],
  terms: [{ kind: 'scalar' as const, between: ['a', 'b'], J: '12 Hz' }],
};
