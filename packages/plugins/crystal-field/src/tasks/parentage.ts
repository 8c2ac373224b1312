/** Squared coefficients of fractional parentage, (1/n) Σ_a ‖P_SL a_a|term⟩‖². */
import { defineKernel, defineTask, JobError, labelled } from '@spindrift/core';
import { unitTensor } from '@spindrift/ions';
import { complexMatrix, range, total, type DenseMatrix, type LinearAlgebra } from '@spindrift/numerics';
import { z } from 'zod';
import { acting, addTo, columnsOf, overlaps, sideBySide } from '../states/blocks.js';
import { configurationOf, withSpin, type Configuration } from '../states/configuration.js';
import { lowestOf } from '../states/sectors.js';
import { symbolOf, termNamed, termSector, termsOf, termWeights, type Term } from '../states/terms.js';
import { optionsSchema, siteSchema } from '../system/schema.js';
import { partsOf } from '../system/site.js';
import { coordinate } from './outputs.js';

/** Puts the Casimir operator of R₇ or R₅, which rises with seniority, before that of G₂. */
const FIRST = 100;

/**
 * The highest-weight states of a term, in the order of Nielson and Koster (1963): by seniority, and then by the Casimir
 * operator of G₂. Both operators are sums of (2k + 1)·Uᵏ·Uᵏ: over odd k, and over k = 1 and 5 (Racah 1949).
 */
function copiesOf(
  configuration: Configuration,
  { S, L, count }: Term & { count: number },
  la: LinearAlgebra,
): { values: Float64Array; states: DenseMatrix } {
  const { l, shell, dimension } = configuration;
  // Raising operators annul them, so they come first.
  const states = lowestOf([termSector(configuration, L, S)], count, dimension).vectors;
  const casimirs = complexMatrix(count, count);
  for (let k = 1; k < 2 * l; k += 2) {
    for (let q = -k; q <= k; q++) {
      const image = acting(shell.oneBody(withSpin(unitTensor(l, k, q))), states);
      addTo(casimirs, (2 * k + 1) * (FIRST + Number(l === 3 && k !== 3)), overlaps(image, image, la));
    }
  }
  const { values, vectors } = la.eigenHermitian(casimirs);
  return { values, states: la.multiply(states, vectors) };
}

export const parentWeights = defineKernel({
  cpu(
    { l, n, term, copy }: { l: number; n: number; term: Term & { count: number }; copy: number },
    { linearAlgebra: la },
  ) {
    const [configuration, parent] = [configurationOf({ l, n }), configurationOf({ l, n: n - 1 })];
    const { values, states } = copiesOf(configuration, term, la);
    const alike = [...values.keys()].filter((i) => Math.abs(values[i] - values[copy]) < 1e-6);
    const removed = alike.flatMap((i) =>
      range(4 * l + 2).map((p) =>
        complexMatrix(
          parent.dimension,
          1,
          configuration.shell.annihilated(p, columnsOf(states, i, i + 1).data, parent.shell),
        ),
      ),
    );
    const weights = termWeights(parent, sideBySide(removed), la);
    const weightOf = (own: Term): number => total(weights.get(symbolOf(own)) ?? []) / (n * alike.length);
    return { parents: termsOf(parent).map((own) => ({ ...own, weight: weightOf(own) })), alike };
  },
});

export const parentage = defineTask({
  summary: 'The squared coefficients of fractional parentage of a term',
  input: (words) =>
    z.strictObject({
      system: siteSchema(words),
      experiment: z.strictObject({
        term: z.string().describe('Such as 4G; a repeated term takes its Nielson-Koster number, as in 2D1'),
      }),
      options: optionsSchema.prefault({}),
    }),
  outputs: {
    weight: { dims: ['parent'], unit: '1', description: 'Summed over repeated parents' },
    multiplicity: { dims: ['parent'], unit: '1', description: '2S + 1 of the parent' },
    L: { dims: ['parent'], unit: '1', description: 'L of the parent' },
    ...coordinate('parent', 'The terms with one electron less, by falling S and L'),
  },
  plots: [{ kind: 'bars', y: ['weight'] }],
  example: { system: { configuration: 'd3' }, experiment: { term: '2D1' } },

  async prepare({ system, experiment }, context) {
    const [{ site }] = await partsOf(system, undefined, context);
    const path = ['experiment', 'term'];
    const [, symbol = experiment.term, number = ''] = /^\s*(\d[a-z])(\d*)\s*$/i.exec(experiment.term) ?? [];
    const term = termNamed(configurationOf(site), symbol, path);
    const copy = number === '' && term.count === 1 ? 0 : Number(number) - 1;
    if (copy < 0 || copy >= term.count)
      throw new JobError(
        path,
        term.count === 1
          ? `${symbol} occurs once, and takes no number`
          : `${symbol} is repeated; give its Nielson-Koster number, from ${symbol}1 to ${symbol}${term.count}`,
      );
    return { l: site.l, n: site.n, term, copy };
  },
  estimate: () => ({ bytes: 1e7, operations: 1e7, advice: 'choose a smaller configuration' }),
  async run(problem, { map, warn }) {
    const [{ parents, alike }] = await map(parentWeights, [problem]);
    if (alike.length > 1)
      warn(
        `no Casimir operator tells ${alike.map((i) => `${symbolOf(problem.term)}${i + 1}`).join(' from ')}, and tables part them arbitrarily; this is their mean`,
      );
    return {
      weight: parents.map(({ weight }) => weight),
      multiplicity: parents.map(({ S }) => 2 * S + 1),
      L: parents.map(({ L }) => L),
      parent: labelled(parents.map(symbolOf)),
    };
  },
});
