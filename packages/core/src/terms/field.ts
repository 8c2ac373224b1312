// +h·S, with h an energy
import { applied, rotation } from '../geometry.js';
import { defineTerm, termKeys } from './term.js';

export const field = defineTerm({
  kind: 'field',
  summary: '+h·S',
  keys: (words) => ({ site: termKeys.site, h: words.vector('energy'), frame: words.frame() }),
  couplings({ site, h, frame }, system) {
    const vector = applied(rotation(frame), h);
    return system.select(site).map((index) => ({ form: 'linear', sites: [index], vector }));
  },
});
