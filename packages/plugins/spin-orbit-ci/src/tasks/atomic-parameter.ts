import { defineTask, JobError, quoted } from '@spindrift/core';
import { inner, range, total } from '@spindrift/numerics';
import { z } from 'zod';
import { RADIANS_PER_SECOND, WAVENUMBERS } from '../units.js';

const LETTERS = 'SPDFGHIKLMNOQ';

function termOf(term: string): { l: number; s: number } {
  const refusal = (reason: string): JobError => new JobError(['experiment', 'term'], `${quoted(term)} ${reason}`);
  const [, multiplicity = '0', letter = '?'] = /^(\d{1,2})([A-Z])$/.exec(term.normalize('NFKC').toUpperCase()) ?? [];
  const [l, s] = [LETTERS.indexOf(letter), (Number(multiplicity) - 1) / 2];
  if (l < 0 || s < 0) throw refusal('is no term; write the multiplicity and a letter, as in 3P or 5D');
  if (l === 0 || s === 0) throw refusal(`has ${l ? 'S' : 'L'} = 0, and so no fine structure that could give ξ`);
  return { l, s };
}

export const atomicParameter = defineTask({
  summary: "An atom's spin-orbit parameter from the levels of its ground term, by Landé's interval rule",
  input: (words) =>
    z.strictObject({
      experiment: z.strictObject({
        term: z.string().describe('The ground term of one open shell, such as 3P'),
        levels: z
          .array(
            z.strictObject({
              J: z.union([z.number(), z.string().regex(/^\d+\/2$/)]).describe('Such as 2, 1.5 or 3/2'),
              energy: words.scalar('energy'),
            }),
          )
          .min(2),
      }),
    }),
  outputs: {
    J: { dims: ['J'], unit: '1', description: 'The total angular momentum' },
    level: { dims: ['J'], unit: 'cm-1', description: 'The given energy' },
    fittedLevel: { dims: ['J'], unit: 'cm-1', description: 'E_0 + A·J(J + 1)/2' },
    lande: { dims: [], unit: 'cm-1', description: 'A, which is negative for an inverted term' },
    xi: { dims: [], unit: 'cm-1', description: 'ξ = 2|A|·min(L, S)' },
  },
  plots: [{ kind: 'lines', x: 'J', y: ['level', 'fittedLevel'] }],
  example: {
    experiment: {
      term: '3P',
      levels: [
        { J: 0, energy: '0 cm-1' },
        { J: 1, energy: '77.1 cm-1' },
        { J: 2, energy: '223.2 cm-1' },
      ],
    },
  },

  prepare({ experiment: { term, levels } }) {
    const { l, s } = termOf(term);
    const allowed = range(2 * Math.min(l, s) + 1).map((k) => Math.abs(l - s) + k);
    const js = levels.map(({ J }) => (typeof J === 'number' ? J : parseInt(J) / 2));
    js.forEach((j, k) => {
      const path = ['experiment', 'levels', k, 'J'];
      if (!allowed.includes(j)) throw new JobError(path, `${term} has J = ${allowed.join(', ')}, but not ${j}`);
      if (js.indexOf(j) < k) throw new JobError(path, `${j} is given twice`);
    });
    const sorted = levels.map(({ energy }, k) => ({ j: js[k], energy })).sort((a, b) => a.j - b.j);
    return { least: Math.min(l, s), levels: sorted };
  },
  estimate: () => ({ bytes: 1e3, operations: 1e2, advice: 'give fewer levels' }),
  run({ least, levels }) {
    const level = levels.map(({ energy }) => (energy / RADIANS_PER_SECOND) * WAVENUMBERS);
    const x = levels.map(({ j }) => (j * (j + 1)) / 2);
    const centred = x.map((own) => own - total(x) / x.length);
    const lande = inner(centred, level) / inner(centred, centred);
    const fittedLevel = centred.map((own) => total(level) / level.length + lande * own);
    return Promise.resolve({ J: levels.map(({ j }) => j), level, fittedLevel, lande, xi: 2 * Math.abs(lande) * least });
  },
});
