// S·A·I
import { inMolecule } from '../geometry.js';
import { defineTerm, termKeys } from './term.js';

export const hyperfine = defineTerm({
  kind: 'hyperfine',
  summary: 'S·A·I',
  keys: (words) => ({
    between: termKeys.between,
    tensor: words.tensor('hyperfine').describe('A'),
    frame: words.frame(),
  }),
  couplings({ between, tensor: A, frame }, system) {
    const tensor = inMolecule(A, frame);
    return system.pairs(between).map(([a, b]) => ({
      form: 'bilinear',
      // The rows of A belong to the electron, whichever spin is named first.
      sites: system.sites[a].type !== 'electron' && system.sites[b].type === 'electron' ? [b, a] : [a, b],
      tensor,
    }));
  },
});
