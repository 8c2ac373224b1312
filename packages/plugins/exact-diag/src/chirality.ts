// J S_i·(S_j × S_k)
import {
  couplingMatrix,
  defineTerm,
  JobError,
  kronecker,
  spinReference,
  vectorOf,
  type TermInput,
} from '@spindrift/core';
import { complexMatrix, type DenseMatrix } from '@spindrift/numerics';
import { z } from 'zod';

const MOST_STATES = 1000;

function tripleProduct(spins: readonly number[], J: number): DenseMatrix {
  const states = spins.reduce((all, spin) => all * (2 * spin + 1), 1);
  if (states > MOST_STATES)
    throw new JobError(['between'], `these spins have ${states} states, and may have ${MOST_STATES}`);
  const component = (site: number, axis: number): DenseMatrix =>
    couplingMatrix(
      { form: 'linear', sites: [site], vector: vectorOf((k) => Number(k === axis % 3)) },
      spins,
      [0, 0, 0],
    );
  const sum = complexMatrix(states, states);
  for (const axis of [0, 1, 2]) {
    for (const turn of [1, 2]) {
      const { data } = kronecker(
        kronecker(component(0, axis), component(1, axis + turn)),
        component(2, axis + 2 * turn),
      );
      data.forEach((entry, i) => (sum.data[i] += (turn === 1 ? J : -J) * entry));
    }
  }
  return sum;
}

export const chirality = defineTerm({
  kind: 'chirality',
  summary: 'J S_i·(S_j × S_k)',
  isManyBody: true,
  keys: (words) => ({
    between: z.array(spinReference).length(3).readonly().describe('The three spins i, j and k'),
    J: words.scalar('energy'),
  }),
  couplings({ between, J }, system) {
    const [first, second, third] = between.map((reference) => system.select(reference));
    if (new Set([first[0], second[0], third[0]]).size < 3)
      throw new JobError(['between'], 'needs three different spins');
    if (first.length * second.length * third.length > 10_000)
      throw new JobError(['between'], 'covers too many triples');
    const matrix = tripleProduct(
      [first, second, third].map(([site]) => system.sites[site].spin),
      J,
    );
    return first.flatMap((i) =>
      second.flatMap((j) => third.map((k) => ({ form: 'operator', sites: [i, j, k], rank: 0, matrix }) as const)),
    );
  },
});

declare module '@spindrift/core' {
  interface AddedTerms {
    chirality: TermInput<typeof chirality>;
  }
}
