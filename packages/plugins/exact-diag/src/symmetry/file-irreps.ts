import { closure, compose, LARGEST_GROUP, linearIrrep } from '@spindrift/clusters';
import { JobError } from '@spindrift/core';
import type { FileIrrep } from '@spindrift/formats';
import { complex, times } from '@spindrift/numerics';
import type { NamedIrrep } from './named.js';

/** Characters carry rounding noise. */
const NOISE = 1e-4;

/** The irrep of the group that a file's permutations generate. */
export function irrepFromFile({ name, permutations, characters }: FileIrrep, sites: number): NamedIrrep {
  const group = closure(permutations, sites);
  if (!group)
    throw new JobError(
      ['system', 'file'],
      `the symmetries of ${name} generate more than ${LARGEST_GROUP} permutations`,
    );
  const values = new Map([[group[0].join(), complex(1)]]);
  const reached = [group[0]];
  for (const element of reached) {
    permutations.forEach((generator, k) => {
      const product = compose(element, generator);
      const value = times(values.get(element.join()) ?? complex(1), complex(characters[k][0], characters[k][1]));
      const earlier = values.get(product.join());
      if (earlier && !(Math.hypot(earlier.re - value.re, earlier.im - value.im) < NOISE))
        throw new JobError(
          ['system', 'file'],
          `the eigenvalues of its sector "${name}" contradict each other, so no state has that symmetry`,
        );
      if (earlier) return;
      values.set(product.join(), value);
      reached.push(product);
    });
  }
  const listed = group.map((element) => values.get(element.join()) ?? complex(1));
  return {
    ...linearIrrep(
      group,
      listed.flatMap(({ re, im }) => [re, im]),
    ),
    name,
  };
}
