/** What `spindrift init` starts from: a nitroxide that moves in a potential on a tumbling protein. */
export const NITROXIDE = {
  spins: [
    { name: 'e', type: 'electron', g: [2.00809, 2.00585, 2.00202] },
    { name: 'N', type: '14N' },
  ],
  terms: [{ kind: 'hyperfine' as const, between: ['e', 'N'], tensor: '6.2 4.3 36.9 G' }],
  motion: {
    model: 'brownian' as const,
    correlationTime: '3 ns',
    potential: [{ L: 2, M: 0, K: 0, lambda: 1 }],
    tumbling: { correlationTime: '9 ns' },
  },
};

export const RECORDED = { motion: { model: 'trajectory' as const, file: 'label.txt' } };
