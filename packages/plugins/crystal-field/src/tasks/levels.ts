import { applied, defineKernel, defineTask, labelled, rotation, transposed, type Vector } from '@spindrift/core';
import { frameAlong, gTensor } from '@spindrift/magnetic-response';
import { range, type LinearAlgebra } from '@spindrift/numerics';
import { z } from 'zod';
import { acting, addTo, columnsOf, overlaps } from '../states/blocks.js';
import { Choices } from '../states/choices.js';
import { compositionOf, momentaOf } from '../states/composition.js';
import { configurationOf } from '../states/configuration.js';
import { dimensionOf, hamiltonianOf, momentsOf, NO_FIELD } from '../states/hamiltonian.js';
import { allEnergies, firstStates, fromLowest, levelsOf, lowestStates } from '../states/lowest.js';
import { Subspace } from '../states/subspace.js';
import { symbolOf, termNamed, termsOf } from '../states/terms.js';
import { optionsSchema, siteSchema, staticFieldSchema } from '../system/schema.js';
import type { Site } from '../system/site.js';
import { turned } from '../system/terms.js';
import { coordinate, STATE, YTTERBIUM } from './outputs.js';
import { begin, estimateOf, multipletSize, pose, refuseBeyond } from './problem.js';

interface InField {
  readonly site: Site;
  readonly field: Vector;
}

/** A term with less is not listed by default. */
const NOTABLE = 0.01;

/** Seen from the frame whose z is the main g axis of the ground doublet. */
function alongEasyAxis({ site, field }: InField, la: LinearAlgebra): InField {
  const doublet = columnsOf(lowestStates(site, NO_FIELD, { count: 2 }, la).vectors, 0, 2);
  const { axes } = gTensor(new Subspace(momentsOf(site), doublet, la).matrices, [0, 1]);
  const [phi, theta] = frameAlong([axes[6], axes[7], axes[8]]);
  return {
    site: { ...site, wybourne: turned(site.l, site.wybourne, [0, -theta, -phi]) },
    field: applied(transposed(rotation([phi, theta, 0])), field),
  };
}

export const everyEnergy = defineKernel({
  cpu: ({ site, field }: InField, { linearAlgebra }) => allEnergies(site, field, linearAlgebra),
});

export const analysedStates = defineKernel({
  cpu(
    input: InField & { count: number; analysed: number; isTurned: boolean; frozen?: number[] },
    { linearAlgebra: la },
  ) {
    const { site, field } = input.isTurned ? alongEasyAxis(input, la) : input;
    const choices = new Choices(input.frozen);
    const states = lowestStates(site, field, input, la, choices);
    return {
      values: states.values,
      ...compositionOf(site, firstStates(states, input.analysed), la),
      choices: choices.made,
    };
  },
});

/** Hellmann and Feynman: the eigenvalues of H′ − H within each level. */
export const energyShifts = defineKernel({
  cpu(
    { site, field, count, neighbours }: InField & { count: number; neighbours: readonly InField[] },
    { linearAlgebra: la },
  ) {
    const found = lowestStates(site, field, { count }, la);
    const { values, vectors } = firstStates(found, count);
    const levels = levelsOf(values).map((level) => [level[0], level[0] + level.length] as const);
    const before = acting(found.hamiltonian, vectors);
    return neighbours.map((other) => {
      const change = addTo(acting(hamiltonianOf(other.site, other.field), vectors), -1, before);
      const shifts = levels.flatMap((level) => [
        ...la.eigenvaluesHermitian(overlaps(columnsOf(vectors, ...level), columnsOf(change, ...level), la)),
      ]);
      return fromLowest(Float64Array.from(shifts.slice(0, count)));
    });
  },
});

export const levels = defineTask({
  summary: 'The energies of all states, and the composition of the lowest',
  input: (words) =>
    z.strictObject({
      system: siteSchema(words),
      experiment: z
        .strictObject({
          staticField: staticFieldSchema(words),
          composition: z
            .int()
            .positive()
            .optional()
            .describe("How many states to analyse; by default the ground multiplet's"),
          terms: z
            .array(z.string())
            .min(1)
            .optional()
            .describe('Such as ["6H"]; by default all with a weight over 1 %'),
          quantization: z.enum(['z', 'easy-axis']).default('z').describe('The axis of mjWeight'),
        })
        .prefault({}),
      options: optionsSchema.prefault({}),
    }),
  outputs: {
    energy: { dims: ['state'], unit: 'cm-1', description: 'From the lowest state' },
    termWeight: { dims: ['analysed', 'term'], unit: '1', description: 'The weight in each S and L' },
    jWeight: { dims: ['analysed', 'J'], unit: '1', description: 'The weight in each J' },
    mjWeight: { dims: ['analysed', 'mJ'], unit: '1', description: 'The weight in each M_J, of any J' },
    multipletWeight: { dims: ['analysed'], unit: '1', description: "The weight in Hund's multiplet" },
    ...STATE,
    ...coordinate('analysed', 'The states whose composition is given'),
    ...coordinate('term', 'The terms, by falling S and L unless the job lists them'),
    ...coordinate('J', 'The total angular momentum'),
    ...coordinate('mJ', 'Its projection'),
  },
  plots: [
    { kind: 'levels', y: ['energy'] },
    { kind: 'map', x: 'mJ', y: 'analysed', z: 'mjWeight' },
  ],
  example: { system: YTTERBIUM },

  async prepare(input, context) {
    const problem = await pose(input, context);
    const { site, states = Infinity } = problem;
    const {
      staticField: field,
      composition: analysed = Math.min(states, multipletSize(site)),
      terms,
      quantization,
    } = input.experiment;
    const isTurned = quantization === 'easy-axis';
    refuseBeyond(site, analysed, ['experiment', 'composition']);
    if (isTurned) refuseBeyond(site, 2, ['experiment', 'quantization']);
    const symbols = terms?.map((term, i) =>
      symbolOf(termNamed(configurationOf(site), term, ['experiment', 'terms', i])),
    );
    return { ...problem, field, analysed, symbols, isTurned, count: Math.min(states, dimensionOf(site)) };
  },
  estimate: (problem) =>
    estimateOf(problem, { count: Math.max(problem.count, problem.analysed), vectors: problem.analysed > 100 }),
  async run(problem, taskContext) {
    const context = await begin(problem, taskContext);
    const { site, field, count, analysed, isTurned } = problem;
    // Most of the energies are cheaper without their vectors.
    const isMost = count > Math.max(analysed, dimensionOf(site) / 10);
    const [[found], all] = await Promise.all([
      context.map(analysedStates, [
        {
          site,
          field,
          count: isMost ? analysed : Math.max(count, analysed),
          analysed,
          isTurned,
          frozen: context.recall<number[]>('subspace'),
        },
      ]),
      context.map(everyEnergy, isMost ? [{ site, field }] : []),
    ]);
    context.remember('subspace', found.choices);
    const states = range(analysed);
    const table = (columns: readonly number[][]): number[] =>
      states.flatMap((i) => columns.map((weights) => weights[i]));
    const symbols =
      problem.symbols ??
      termsOf(configurationOf(site))
        .map(symbolOf)
        .filter((symbol) => states.some((i) => found.terms[symbol][i] > NOTABLE));
    return {
      energy: fromLowest(all.at(0) ?? found.values).subarray(0, count),
      termWeight: table(symbols.map((symbol) => found.terms[symbol])),
      jWeight: table(found.J),
      mjWeight: table(found.mJ),
      multipletWeight: table([found.multiplet]),
      state: range(count),
      analysed: states,
      term: labelled(symbols),
      ...momentaOf(site),
    };
  },
  async linearResponse({ site, field, count }, others, { map }) {
    const neighbours = others.map((other) => ({ site: other.site, field: other.field }));
    const [shifts] = await map(energyShifts, [{ site, field, count, neighbours }]);
    return shifts.map((energy) => ({ energy }));
  },
});
