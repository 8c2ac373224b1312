import type { z } from 'zod';
import type { moleculeKeys } from '../schema.js';

export const NITROXIDE: z.input<z.ZodObject<ReturnType<typeof moleculeKeys>>> = {
  spins: [
    { name: 'e', type: 'electron', g: [2.009, 2.006, 2.002] },
    { name: 'N', type: '15N' },
  ],
  terms: [{ kind: 'hyperfine', between: ['e', 'N'], tensor: '25 23 126 MHz' }],
  motion: { model: 'brownian', correlationTime: '0.6 ns' },
};
