/** What `spindrift init` starts from: a nitroxide spin label. */
export const NITROXIDE = {
  spins: [
    { name: 'e', type: 'electron', g: [2.008, 2.006, 2.003] },
    { name: 'N', type: '14N' },
  ],
  terms: [{ kind: 'hyperfine' as const, between: ['e', 'N'], tensor: '20 20 100 MHz' }],
  motion: { model: 'brownian' as const, correlationTime: '3 ns' },
};
