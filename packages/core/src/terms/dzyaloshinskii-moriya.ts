// +D·(S_a × S_b)
import { z } from 'zod';
import { cross, inMolecule, vectorOf, type Vector } from '../geometry.js';
import { JobError } from '../job/error.js';
import { bondVector } from '../spins/spin.js';
import { defineTerm, termKeys } from './term.js';

export const dzyaloshinskiiMoriya = defineTerm({
  kind: 'dzyaloshinskii-moriya',
  summary: '+D·(S_a × S_b)',
  keys: (words) => ({
    between: termKeys.between,
    D: words.scalarOrVector('energy').describe('A vector, or with "type" one value'),
    type: z.enum(['bloch', 'neel']).optional().describe('The vector is D·r̂ or D·(r̂ × ẑ), with r̂ along the bond'),
    frame: words.frame(),
  }),
  couplings({ between, D, type, frame }, system) {
    if (type && typeof D !== 'number') throw new JobError(['D'], `with type ${type}, give one value`);
    if (!type && typeof D === 'number' && D !== 0)
      throw new JobError(['D'], 'expected three values, or one with "type: bloch" or "type: neel"');
    const vectorFor = ([a, b]: readonly number[]): Vector => {
      if (typeof D !== 'number') return D;
      if (!type) return [0, 0, 0];
      const r = bondVector(system.sites[a], system.sites[b], `type ${type}`);
      const along = vectorOf((axis) => (D * r[axis]) / Math.hypot(...r));
      return type === 'bloch' ? along : cross(along, [0, 0, 1]);
    };
    return system.pairs(between).map((sites) => {
      const [x, y, z] = vectorFor(sites);
      // prettier-ignore
      return { form: 'bilinear', sites, tensor: inMolecule([[0, z, -y], [-z, 0, x], [y, -x, 0]], frame) };
    });
  },
});
