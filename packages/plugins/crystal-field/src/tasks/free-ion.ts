import { defineKernel, defineTask, JobError } from '@spindrift/core';
import { hundTerm, ranksOf, unitTensor } from '@spindrift/ions';
import { diagonalOf } from '@spindrift/magnetic-response';
import { range, type LinearAlgebra } from '@spindrift/numerics';
import { z } from 'zod';
import { acting, columnsOf, overlaps, sideBySide } from '../states/blocks.js';
import { configurationOf, withSpin } from '../states/configuration.js';
import { lowestM, multipletsOf } from '../states/free-ion.js';
import { dimensionOf, hamiltonianOf, momentsOf, NO_FIELD, withoutCrystalField } from '../states/hamiltonian.js';
import { coupledStates, laddered } from '../states/hund.js';
import { fromLowest } from '../states/lowest.js';
import { lowestOf, type States } from '../states/sectors.js';
import { optionsSchema, siteSchema } from '../system/schema.js';
import type { Site } from '../system/site.js';
import { coordinate } from './outputs.js';
import { begin, estimateOf, pose } from './problem.js';

/** One state of each multiplet, that of the lowest |M_J|, by rising energy. */
function representatives(site: Site, la: LinearAlgebra): States & { J: number[] } {
  if (site.basis === 'full') {
    const sector = multipletsOf(site, la);
    const order = [...sector.values.keys()].sort((a, b) => sector.values[a] - sector.values[b]);
    return { ...lowestOf([sector], order.length, dimensionOf(site)), J: order.map((i) => sector.J[i]) };
  }
  const { S, L, J: own } = hundTerm(site.l, site.n);
  const all = site.basis === 'ground-term' ? range(Math.abs(L - S), L + S + 1) : [own];
  const J = site.n < 2 * site.l + 1 === site.zeta >= 0 ? all : all.reverse();
  const vectors = coupledStates(
    site,
    J.map((value) => ({ J: value, M: lowestM(site) })),
  );
  return { values: diagonalOf(vectors, acting(hamiltonianOf(site, NO_FIELD), vectors)), vectors, J };
}

export const freeMultiplets = defineKernel({
  cpu(site: Site, { linearAlgebra: la }) {
    const configuration = configurationOf(site);
    const { values, vectors, J } = representatives(site, la);
    // ⟨μ·J⟩ = −g J(J + 1)
    const total = configuration.vector(1, 1);
    const projections = momentsOf(site).map((moment, axis) =>
      diagonalOf(acting(moment, vectors), acting(total[axis], vectors)),
    );
    const lande = J.map((own, m) =>
      own === 0 ? 0 : -projections.reduce((sum, part) => sum + part[m], 0) / (own * (own + 1)),
    );

    // Σ_{q,M} |⟨0 M|Uᵏ_q|m M′⟩|² = |⟨0‖Uᵏ‖m⟩|²/(2J_m + 1)
    const [up, down] = ([1, -1] as const).map((step) =>
      laddered(configuration.ladder(1, 1, step), columnsOf(vectors, 0, 1), J[0], lowestM(site), step * J[0]),
    );
    const ground = sideBySide([...up, ...down.slice(1)]);
    const squares = ranksOf(site.l).map((k) => {
      const images = sideBySide(
        range(-k, k + 1).map((q) => acting(configuration.shell.oneBody(withSpin(unitTensor(site.l, k, q))), ground)),
      );
      const elements = overlaps(images, vectors, la);
      return diagonalOf(elements, elements);
    });
    return {
      energy: fromLowest(values),
      J,
      lande,
      squares: J.map((own, m) => squares.map((sums) => (2 * own + 1) * sums[m])),
    };
  },
});

export const freeIon = defineTask({
  summary: 'The multiplets of the free ion, with Landé factors and Judd-Ofelt matrix elements',
  input: (words) =>
    z.strictObject({
      system: siteSchema(words),
      experiment: z
        .strictObject({ multiplets: z.int().positive().optional().describe('How many; by default all') })
        .prefault({}),
      options: optionsSchema.prefault({}),
    }),
  outputs: {
    energy: { dims: ['multiplet'], unit: 'cm-1', description: 'From the ground multiplet' },
    J: { dims: ['multiplet'], unit: '1', description: 'The total angular momentum' },
    lande: { dims: ['multiplet'], unit: '1', description: 'g_J in intermediate coupling; 0 for J = 0' },
    unitTensorSquared: {
      dims: ['multiplet', 'rank'],
      unit: '1',
      description: '|⟨0‖Uᵏ‖m⟩|², from the ground multiplet',
    },
    ...coordinate('multiplet', 'By rising energy'),
    ...coordinate('rank', 'k'),
  },
  plots: [{ kind: 'levels', y: ['energy'] }],
  example: { system: { ion: 'Pr3+' } },

  async prepare(input, context) {
    const problem = await pose(input, context);
    const site = withoutCrystalField(problem.site);
    return { ...problem, site, parts: [{ ...problem.parts[0], site }], ...input.experiment };
  },
  estimate: (problem) => estimateOf(problem, {}),
  async run(problem, taskContext) {
    const context = await begin(problem, taskContext);
    const [{ energy, J, lande, squares }] = await context.map(freeMultiplets, [problem.site]);
    const { multiplets = J.length } = problem;
    if (multiplets > J.length) throw new JobError(['experiment', 'multiplets'], `there are only ${J.length}`);
    return {
      energy: energy.subarray(0, multiplets),
      J: J.slice(0, multiplets),
      lande: lande.slice(0, multiplets),
      unitTensorSquared: squares.slice(0, multiplets).flat(),
      multiplet: range(multiplets),
      rank: ranksOf(problem.site.l),
    };
  },
});
