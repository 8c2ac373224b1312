import { constants, defineTask, labelled } from '@spindrift/core';
import { fieldOfWybourne, hundTerm, inRealOrbitals, parametersOf, ranksOf, wybournePerStevens } from '@spindrift/ions';
import { z } from 'zod';
import { fromLowest } from '../states/lowest.js';
import { optionsSchema, siteSchema } from '../system/schema.js';
import { partsOf, type Site } from '../system/site.js';
import { thetaOf } from '../system/terms.js';
import { coordinate, YTTERBIUM } from './outputs.js';
import { inWavenumbers, rounded, SYSTEM_FILE, systemFile } from './system-file.js';

const ORBITALS = ['0', 'c1', 's1', 'c2', 's2', 'c3', 's3'];

/** The ground multiplet of an f shell as one spin J; the ground term of a d shell as two spins, L and S. */
function stevensSystem({ l, n, kappa, zeta }: Site, stevensB: readonly number[]): string {
  const { S, L, J } = hundTerm(l, n);
  const entries = parametersOf(l).flatMap(({ k, q }, p) =>
    stevensB[p] === 0 ? [] : [[`${k},${q}`, inWavenumbers(stevensB[p])]],
  );
  const field = entries.length > 0 ? [{ kind: 'stevens', site: 0, B: Object.fromEntries(entries) as object }] : [];
  const spin = (name: string, value: number, g: number): object => ({
    name,
    type: 'electron',
    spin: value,
    g: rounded(g),
  });
  if (L === 0) return systemFile('The ground term', [spin('S', S, constants.electronG)], []);
  if (l === 3 && J > 0) {
    const ofSpin = 0.5 + (S * (S + 1) - L * (L + 1)) / (2 * J * (J + 1));
    return systemFile(
      'The ground multiplet',
      [spin('J', J, kappa * (1 - ofSpin) + constants.electronG * ofSpin)],
      field,
    );
  }
  const lambda = ((n < 2 * l + 1 ? 1 : -1) * kappa * zeta) / (2 * S);
  const spinOrbit = { kind: 'exchange', between: ['L', 'S'], J: inWavenumbers(lambda) };
  const title = l === 3 ? 'The ground term, without the field: J = 0 has no Stevens operators' : 'The ground term';
  return systemFile(title, [spin('L', L, kappa), spin('S', S, constants.electronG)], [...field, spinOrbit]);
}

export const parameters = defineTask({
  summary: 'The total crystal field in every scheme',
  input: (words) =>
    z.strictObject({
      system: siteSchema(words),
      experiment: z.strictObject({}).optional(),
      options: optionsSchema.prefault({}),
    }),
  outputs: {
    wybourne: { dims: ['kq'], unit: 'cm-1', description: 'B(k,q), in real pairs' },
    stevensA: { dims: ['kq'], unit: 'cm-1', description: 'Aₖ^q⟨rᵏ⟩' },
    stevensB: { dims: ['kq'], unit: 'cm-1', description: 'Bₖ^q = θₖ Aₖ^q⟨rᵏ⟩' },
    theta: { dims: ['rank'], unit: '1', description: 'θₖ of the ground multiplet (f) or ground term (d)' },
    matrix: { dims: ['orbital', 'orbital2'], unit: 'cm-1', description: 'V in the real orbitals, without its trace' },
    orbitalEnergy: { dims: ['orbital'], unit: 'cm-1', description: 'Its eigenvalues, rising from the lowest' },
    strength: { dims: [], unit: 'cm-1', description: '√((1/l) Σₖ (2k + 1)⁻¹ Σ_q |Bᵏ_q|²)' },
    ...coordinate('kq', 'k outer, and q from −k to k'),
    ...coordinate('rank', 'k'),
    ...coordinate('orbital', 'The real orbitals of matrix'),
    ...coordinate('orbital2', 'The real orbitals of matrix'),
  },
  plots: [
    { kind: 'bars', y: ['wybourne'] },
    { kind: 'levels', y: ['orbitalEnergy'] },
  ],
  attachments: { [SYSTEM_FILE]: 'The ground multiplet or term as a system with a stevens term, for other solvers' },
  example: { system: YTTERBIUM },

  prepare: async ({ system }, context) => (await partsOf(system, undefined, context))[0].site,
  estimate: () => ({ bytes: 1e4, operations: 1e4, advice: 'use fewer terms' }),
  run(site, { linearAlgebra, attach }) {
    const { l, n, wybourne } = site;
    const [indices, theta] = [parametersOf(l), thetaOf(l, n).slice(0, l)];
    const stevensA = indices.map((parameter, p) => wybourne[p] / wybournePerStevens(parameter));
    const stevensB = indices.map(({ k }, p) => theta[k / 2 - 1] * stevensA[p] + 0);
    const matrix = inRealOrbitals(fieldOfWybourne(l, wybourne));
    const orbital = labelled(ORBITALS.slice(0, 2 * l + 1));
    attach(SYSTEM_FILE, () => stevensSystem(site, stevensB));
    return Promise.resolve({
      wybourne,
      stevensA,
      stevensB,
      theta,
      matrix: matrix.data,
      orbitalEnergy: fromLowest(linearAlgebra.eigenvaluesHermitian(matrix)),
      strength: Math.sqrt(
        indices.reduce((sum, { k, q }, p) => sum + ((q === 0 ? 1 : 2) * wybourne[p] ** 2) / (2 * k + 1), 0) / l,
      ),
      kq: labelled(indices.map(({ k, q }) => `${k},${q}`)),
      rank: ranksOf(l),
      orbital,
      orbital2: orbital,
    });
  },
});
