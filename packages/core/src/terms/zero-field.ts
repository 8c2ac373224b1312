// D (S_z² − S(S+1)/3) + E (S_x² − S_y²)
import { diagonal, inMolecule } from '../geometry.js';
import { defineTerm, termKeys } from './term.js';

export const zeroField = defineTerm({
  kind: 'zero-field',
  summary: 'D (S_z² − S(S+1)/3) + E (S_x² − S_y²)',
  keys: (words) => ({
    site: termKeys.site,
    D: words.scalar('energy'),
    E: words.scalar('energy').prefault(words.units === 'natural' ? 0 : '0 MHz'),
    frame: words.frame(),
  }),
  couplings({ site, D, E, frame }, system) {
    const tensor = inMolecule(diagonal([E - D / 3, -E - D / 3, (2 * D) / 3]), frame);
    return system.select(site).map((index) => ({ form: 'quadratic', sites: [index], tensor }));
  },
});
