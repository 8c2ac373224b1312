// coupling/(4I(2I−1)) · [3I_z² − I(I+1) + η (I_x² − I_y²)], coupling = e²qQ
import { z } from 'zod';
import { diagonal, inMolecule, scaled } from '../geometry.js';
import { JobError } from '../job/error.js';
import { defineTerm, termKeys } from './term.js';

export const quadrupole = defineTerm({
  kind: 'quadrupole',
  summary: 'coupling/(4I(2I−1)) · [3I_z² − I(I+1) + η (I_x² − I_y²)]',
  keys: (words) => ({
    site: termKeys.site,
    coupling: words.scalar('energy').describe('e²qQ'),
    eta: z.number().min(-1e6).max(1e6).default(0).describe('The asymmetry η'),
    frame: words.frame(),
  }),
  couplings({ site, coupling, eta, frame }, system) {
    const gradient = inMolecule(diagonal([eta - 1, -eta - 1, 2]), frame);
    const sites = system.select(site).filter((index) => system.sites[index].spin >= 1);
    if (sites.length === 0) throw new JobError(['site'], 'a quadrupole term needs a spin of at least 1');
    return sites.map((index) => {
      const { spin } = system.sites[index];
      return { form: 'quadratic', sites: [index], tensor: scaled(gradient, coupling / (4 * spin * (2 * spin - 1))) };
    });
  },
});
