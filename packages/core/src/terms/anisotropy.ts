// −K (S·n)², with n the unit axis
import { inMolecule, tensorOf } from '../geometry.js';
import { JobError } from '../job/error.js';
import { defineTerm, termKeys } from './term.js';

export const anisotropy = defineTerm({
  kind: 'anisotropy',
  summary: '−K (S·n)²',
  keys: (words) => ({
    site: termKeys.site,
    K: words.scalar('energy'),
    axis: words.vector('number').prefault([0, 0, 1]).describe('The direction n, of any length'),
    frame: words.frame(),
  }),
  couplings({ site, K, axis, frame }, system) {
    const length = Math.hypot(...axis);
    if (length === 0) throw new JobError(['axis'], 'cannot be the zero vector');
    const tensor = inMolecule(
      tensorOf((i, j) => -K * (axis[i] / length) * (axis[j] / length)),
      frame,
    );
    return system.select(site).map((index) => ({ form: 'quadratic', sites: [index], tensor }));
  },
});
