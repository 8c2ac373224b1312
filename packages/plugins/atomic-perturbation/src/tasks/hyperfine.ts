import { defineTask, labelled } from '@spindrift/core';
import { range } from '@spindrift/numerics';
import { z } from 'zod';
import { HYPERFINE, hyperfineOf } from '../nucleus.js';
import type { ContactOrders } from '../pairs/contact.js';
import { estimate, ORDER, poseSeries, seriesOf, solve, sumOverL, WAVE } from '../problem.js';
import { nothing, optionKeys, order, systemSchema } from '../schema.js';

const density = <const Dims extends readonly string[]>(dims: Dims, description: string) =>
  ({ dims, unit: 'bohr-3', description }) as const;

export const hyperfine = defineTask({
  summary: 'The contact density and the hyperfine constant, order by order in correlation',
  input: (words) =>
    z.strictObject({
      system: systemSchema,
      experiment: nothing,
      options: z.strictObject({ order: order(2), ...optionKeys(words) }).prefault({}),
    }),
  outputs: {
    order: ORDER,
    l: WAVE,
    route: { dims: ['route'], unit: '1', description: 'The two sides of the interchange theorem' },
    contactTerm: density(['order'], 'f_n, of f = 4π times the spin density at the nucleus'),
    contactSum: density(['order'], 'The partial sums'),
    contact: density([], 'The last partial sum'),
    firstOrderCheck: density(['route'], 'f_1 from the contact-perturbed orbitals, and from Ψ1'),
    secondOrderByL: density(['l'], 'What each wave adds to f_2; singles count in l = 0'),
    ...HYPERFINE,
  },
  plots: [
    { kind: 'lines', x: 'order', y: ['contactSum'] },
    { kind: 'sticks', x: 'l', y: ['secondOrderByL'], yLabel: 'Second order' },
  ],
  example: { system: { nucleus: '7Li' }, options: { maxL: 3, extrapolate: false } },

  prepare: (input, context) => poseSeries(input, 'contacts', context),
  estimate: (problem) => estimate(problem),
  async run(problem, context) {
    const [pairs, three] = await solve(problem, context);
    const { zeroth, first, secondByL } = pairs.low?.contact as ContactOrders;
    const low = [zeroth, first[0], sumOverL(problem, secondByL)];
    const high = problem.order > 2 ? (three.series ?? []) : [];
    const { order, terms, sums } = seriesOf(problem.order, low, high, context.warn);
    return {
      order,
      l: range(problem.maxL + 1),
      route: labelled(['perturbed orbitals', 'first-order function']),
      contactTerm: terms,
      contactSum: sums,
      contact: sums.slice(-1),
      firstOrderCheck: first,
      secondOrderByL: secondByL.slice(0, problem.maxL + 1),
      ...hyperfineOf(problem.ion, sums[problem.order], context.warn),
    };
  },
});
