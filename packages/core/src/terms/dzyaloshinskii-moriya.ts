// +D·(S_a × S_b)
import { inMolecule } from '../geometry.js';
import { defineTerm, termKeys } from './term.js';

export const dzyaloshinskiiMoriya = defineTerm({
  kind: 'dzyaloshinskii-moriya',
  summary: '+D·(S_a × S_b)',
  keys: (words) => ({ between: termKeys.between, D: words.vector('energy'), frame: words.frame() }),
  couplings({ between, D: [x, y, z], frame }, system) {
    // prettier-ignore
    const tensor = inMolecule([[0, z, -y], [-z, 0, x], [y, -x, 0]], frame);
    return system.pairs(between).map((sites) => ({ form: 'bilinear', sites, tensor }));
  },
});
