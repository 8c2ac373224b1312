import { defineTask, labelled } from '@spindrift/core';
import { range, total } from '@spindrift/numerics';
import { z } from 'zod';
import { PAIRS } from '../pairs/first-order.js';
import type { LowOrders } from '../pairs/low-orders.js';
import { estimate, ORDER, poseSeries, seriesOf, solve, sumOverL, WAVE } from '../problem.js';
import { nothing, optionKeys, order, systemSchema } from '../schema.js';

const hartree = <const Dims extends readonly string[]>(dims: Dims, description: string) =>
  ({ dims, unit: 'hartree', description }) as const;

/** The least ⟨H⟩ over Ψ0 + a·Ψ1: E_0 + E_1 + λ, with ⟨Ψ1|Ψ1⟩·λ² − (E_3 − E_2)·λ − E_2² = 0. */
function upperBound(low: LowOrders, maxL: number): number {
  const [second, third, norm] = [low.secondByL, low.thirdByL, low.normByL].map((own) => total(own.slice(0, maxL + 1)));
  const half = (third - second) / 2;
  return low.zeroth + low.first - second ** 2 / (half + Math.sqrt(half ** 2 + norm * second ** 2));
}

export const energy = defineTask({
  summary: 'The energy, order by order in correlation',
  input: (words) =>
    z.strictObject({
      system: systemSchema,
      experiment: nothing,
      options: z.strictObject({ order: order(3), ...optionKeys(words) }).prefault({}),
    }),
  outputs: {
    order: ORDER,
    l: WAVE,
    orbital: { dims: ['orbital'], unit: '1', description: '1s and 2s' },
    pair: { dims: ['pair'], unit: '1', description: 'The two electrons that are excited' },
    radius: { dims: ['radius'], unit: 'bohr', description: 'The points of the grid' },
    orbitalEnergy: hartree(['orbital'], 'The eigenvalues of h0'),
    energyTerm: hartree(['order'], 'E_n'),
    energySum: hartree(['order'], 'The partial sums'),
    energy: hartree([], 'The last partial sum'),
    singlesEnergy: hartree([], 'The part of E_2 from single excitations'),
    pairEnergy: hartree(['pair', 'l'], 'The part of E_2 from double excitations'),
    thirdOrderByL: hartree(['l'], 'What each wave adds to E_3; singles count in l = 0'),
    upperBound: hartree([], 'The least ⟨H⟩ over Ψ0 + aΨ1, with waves up to maxL'),
    orbitalFunction: {
      dims: ['orbital', 'radius'],
      unit: 'bohr-0.5',
      description: 'P = rR, positive near the nucleus',
    },
  },
  plots: [
    { kind: 'lines', x: 'order', y: ['energySum'] },
    { kind: 'lines', x: 'l', y: ['pairEnergy'] },
    { kind: 'lines', x: 'radius', y: ['orbitalFunction'], log: 'x' },
  ],
  example: { system: { nucleus: '7Li' }, options: { maxL: 3, extrapolate: false } },

  prepare: (input, context) => poseSeries(input, 'energies', context),
  estimate: (problem) => estimate(problem),
  async run(problem, context) {
    const [pairs, three] = await solve(problem, context);
    const low = pairs.low as LowOrders;
    const l = range(problem.maxL + 1);
    const first = [low.zeroth, low.first, sumOverL(problem, low.secondByL), sumOverL(problem, low.thirdByL)];
    const high = problem.order > 3 ? (three.series ?? []) : [];
    const { order, terms, sums } = seriesOf(problem.order, first, high, context.warn);
    return {
      order,
      l,
      orbital: labelled(['1s', '2s']),
      pair: labelled(PAIRS.map(({ label }) => label)),
      radius: pairs.radii,
      orbitalEnergy: pairs.orbitalEnergies,
      energyTerm: terms,
      energySum: sums,
      energy: sums.slice(-1),
      singlesEnergy: [low.singles],
      pairEnergy: PAIRS.flatMap((_, pair) => l.map((own) => low.pairs[own][pair])),
      thirdOrderByL: low.thirdByL.slice(0, l.length),
      upperBound: [upperBound(low, problem.maxL)],
      orbitalFunction: pairs.functions,
    };
  },
});
