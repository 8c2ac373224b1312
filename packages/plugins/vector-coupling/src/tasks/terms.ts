import { defineTask, JobError, labelled, suggest, unitScale } from '@spindrift/core';
import { z } from 'zod';
import { fractions, table } from '../reports.js';
import { termRoots } from '../roots.js';
import { configuration, INTEGRAL, integralNames, nothing, shellsAt, SMALL } from '../schema.js';
import { termName, termsOf } from '../terms.js';

/** In the order of `names`. The shells of a name may stand either way round. */
function valuesOf(given: Record<string, number>, names: readonly string[]): number[] {
  const values = names.map(() => 0);
  const seen = new Set<number>();
  for (const [key, value] of Object.entries(given)) {
    const name = key.replace(/\s/g, '');
    const index = Math.max(names.indexOf(name), names.indexOf(name.replace(/\((.*),(.*)\)/, '($2,$1)')));
    if (index < 0)
      throw new JobError(['system', 'integrals', key], `is no integral of these open shells; ${suggest(name, names)}`);
    if (seen.has(index)) throw new JobError(['system', 'integrals', key], `is ${names[index]} again; keep one`);
    seen.add(index);
    values[index] = value / unitScale('cm-1', 'energy');
  }
  return values;
}

export const terms = defineTask({
  summary: 'The LS terms of a configuration, with their exact coefficients and their energies',
  input: (words) =>
    z.strictObject({
      system: z.strictObject({
        configuration,
        integrals: z
          .record(z.string(), words.scalar('energy'))
          .optional()
          .describe('Such as {"F2(3d,3d)": "66000 cm-1"}; the others are 0'),
      }),
      experiment: nothing,
      options: nothing,
    }),
  outputs: {
    term: { dims: ['term'], unit: '1', description: 'By falling S and then L; the labels name them' },
    integral: INTEGRAL,
    root: { dims: ['root'], unit: '1', description: 'Every copy of every term', optional: true },
    multiplicity: { dims: ['term'], unit: '1', description: '2S + 1' },
    L: { dims: ['term'], unit: '1', description: 'The orbital angular momentum' },
    count: { dims: ['term'], unit: '1', description: 'How often it occurs' },
    coefficient: { dims: ['term', 'integral'], unit: '1', description: 'In the repulsion; the mean over the copies' },
    rootTerm: { dims: ['root'], unit: '1', description: 'The index of its term', optional: true },
    energy: { dims: ['root'], unit: 'cm-1', description: 'The eigenvalues of the repulsion', optional: true },
  },
  plots: [
    { kind: 'ladders', x: 'rootTerm', y: ['energy'] },
    { kind: 'bars', y: ['count'] },
  ],
  attachments: { '.txt': 'The coefficients as exact fractions' },
  example: { system: { configuration: '3d3', integrals: { 'F2(3d,3d)': '66000 cm-1', 'F4(3d,3d)': '41000 cm-1' } } },

  prepare({ system }) {
    const { open } = shellsAt(['system', 'configuration'], system.configuration, true);
    return { open, all: termsOf(open), values: system.integrals && valuesOf(system.integrals, integralNames(open)) };
  },
  estimate({ all, values }) {
    const sizes = all
      .filter(({ count }) => values && count > 1)
      .map((own) =>
        all.reduce(
          (sum, { L, multiplicity, count }) => sum + (L >= own.L && multiplicity >= own.multiplicity ? count : 0),
          0,
        ),
      );
    const largest = Math.max(0, ...sizes);
    return {
      bytes: SMALL.bytes + 80 * largest ** 2,
      mostBytes: 3e9,
      operations: sizes.reduce((sum, size) => sum + 10 * size ** 3 + 1e5 * size, SMALL.operations),
      advice: `a repeated term needs ${largest} determinants; leave out system.integrals, or use fewer open shells`,
    };
  },
  async run({ open, all, values }, context) {
    const [names, integrals] = [all.map(termName), integralNames(open)];
    const rows = all.map(({ count, coefficients }, t) => [names[t], String(count), ...fractions(coefficients)]);
    context.attach('.txt', () => table([['term', 'count', ...integrals], ...rows]));
    const listed = {
      term: labelled(names),
      integral: labelled(integrals),
      multiplicity: all.map(({ multiplicity }) => multiplicity),
      L: all.map(({ L }) => L),
      count: all.map(({ count }) => count),
      coefficient: all.flatMap(({ coefficients }) => coefficients.map(Number)),
    };
    if (!values) return listed;
    const repeated = all.filter(({ count }) => count > 1);
    const roots = await context.map(
      termRoots,
      repeated.map(({ multiplicity, L, count }) => ({ shells: open, values, multiplicity, L, count })),
    );
    const energies = all.map((own) =>
      own.count > 1
        ? [...roots[repeated.indexOf(own)]]
        : [own.coefficients.reduce((sum, c, x) => sum + c.valueOf() * values[x], 0)],
    );
    const owners = energies.flatMap((own, t) => own.map(() => t));
    const labels = owners.map((t) => names[t]);
    return { ...listed, root: labelled(labels), rootTerm: { values: owners, labels }, energy: energies.flat() };
  },
});
