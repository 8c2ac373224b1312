// +J I_a·I_b
import { diagonal } from '../geometry.js';
import { JobError } from '../job/error.js';
import { defineTerm, termKeys } from './term.js';

export const scalar = defineTerm({
  kind: 'scalar',
  summary: '+J I_a·I_b, between nuclei',
  keys: (words) => ({ between: termKeys.between, J: words.scalar('energy') }),
  couplings: ({ between, J }, system) =>
    system.pairs(between).map((sites) => {
      if (sites.some((site) => system.sites[site].type === 'electron')) {
        throw new JobError(['between'], 'a scalar coupling joins nuclei; for an electron use hyperfine or exchange');
      }
      return { form: 'bilinear', sites, tensor: diagonal([J, J, J]) };
    }),
});
