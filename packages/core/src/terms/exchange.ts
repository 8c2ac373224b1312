// +S_a·J·S_b, times −1 or −2 in the other conventions
import { z } from 'zod';
import { inMolecule, scaled } from '../geometry.js';
import { defineTerm, termKeys } from './term.js';

const FACTORS = { '+J': 1, '-J': -1, '-2J': -2 };

export const exchange = defineTerm({
  kind: 'exchange',
  summary: '+S_a·J·S_b',
  keys: (words) => ({
    between: termKeys.between,
    J: words.tensor('energy'),
    convention: z.enum(['+J', '-J', '-2J']).default('+J').describe('The factor in front of S_a·J·S_b'),
    frame: words.frame(),
  }),
  couplings({ between, J, convention, frame }, system) {
    const tensor = scaled(inMolecule(J, frame), FACTORS[convention]);
    return system.pairs(between).map((sites) => ({ form: 'bilinear', sites, tensor }));
  },
});
