/** Every source is carried to the equivalent nuclei, and averaged over the permutations. */
import { JobError, type Tensor, type Vector } from '@spindrift/core';
import { largest, range } from '@spindrift/numerics';
import { turned, type Valence } from '../geometry.js';
import { keyOf, type Operator, type Permutation } from '../molecule.js';
import type { Source } from './sources.js';

/** The molecule with its nuclei relabelled by one permutation. */
export interface Relabelled {
  readonly positions: readonly Vector[];
  /** The axes in which its tensors are given. */
  readonly frame: Tensor;
  readonly shape?: Valence;
}

/** What the sources of one family on one site or pair become under one permutation. */
interface Image {
  readonly sources: readonly Source[];
  readonly permutation: number;
  readonly sites: readonly number[];
}

export interface Couplings {
  readonly operators: readonly Operator[];
  /** The components of each operator, from one relabelled molecule for each permutation. */
  at(relabelled: readonly Relabelled[]): number[][];
  /** Refuses sources that disagree: all their images, or only the means of those of different sites. */
  check(relabelled: readonly Relabelled[], what: 'images' | 'sites', tolerance: number): void;
}

function grouped<T>(items: readonly T[], key: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(key(item), [...(groups.get(key(item)) ?? []), item]);
  return [...groups.values()];
}

const ascending = (sites: readonly number[]): number[] => sites.toSorted((a, b) => a - b);
const sumOf = (all: readonly number[][], factor = 1): number[] =>
  all[0].map((_, at) => factor * all.reduce((sum, own) => sum + own[at], 0));

export function couplingsOf(sources: readonly Source[], group: readonly Permutation[]): Couplings {
  const images = grouped(sources, ({ family, sites }) => keyOf({ kind: family, sites: ascending(sites) })).flatMap(
    (own) =>
      group.map((p, permutation): Image => ({
        sources: own,
        permutation,
        sites: ascending(own[0].sites.map((site) => p[site])),
      })),
  );
  // For each operator its families, and for each family its images.
  const tree = grouped(images, ({ sources: [{ kind }], sites }) => keyOf({ kind, sites })).map((own) =>
    grouped(own, (image) => image.sources[0].family),
  );
  const valueOf = ({ sources: own, permutation }: Image, relabelled: readonly Relabelled[]): number[] => {
    const [{ positions, frame, shape }, p] = [relabelled[permutation], group[permutation]];
    return sumOf(
      own.map((source) => {
        const inBody = turned(frame, source.inBody(shape));
        const value = source.fromPositions ? sumOf([inBody, source.fromPositions(positions)]) : inBody;
        const isSwapped = source.sites.length === 2 && p[source.sites[0]] > p[source.sites[1]];
        return isSwapped ? range(9).map((at) => value[3 * (at % 3) + Math.floor(at / 3)]) : value;
      }),
    );
  };
  const meanOf = (family: readonly Image[], relabelled: readonly Relabelled[]): number[] => {
    // All images of a dipolar coupling are one and the same in a triatomic, whose geometry is exact.
    const needed = family[0].sources[0].family === 'dipolar' && relabelled[0].shape ? family.slice(0, 1) : family;
    return sumOf(
      needed.map((image) => valueOf(image, relabelled)),
      1 / needed.length,
    );
  };
  return {
    operators: tree.map(([[{ sources: own, sites }]]) => ({ kind: own[0].kind, sites })),
    at: (relabelled) => tree.map((families) => sumOf(families.map((family) => meanOf(family, relabelled)))),
    check(relabelled, what, tolerance) {
      for (const family of tree.flat().filter(([{ sources: own }]) => own[0].family !== 'dipolar')) {
        const parts =
          what === 'images'
            ? family.map((image) => [image])
            : grouped(family, (image) => image.sources[0].sites.join());
        const values = parts.map((part) => meanOf(part, relabelled));
        const apart = values.map(
          (own) => largest(own.map((value, at) => value - values[0][at])) / (largest(values.flat()) || 1),
        );
        const worst = apart.indexOf(largest(apart));
        if (apart[worst] > tolerance)
          throw new JobError(
            parts[worst][0].sources[0].path,
            `breaks the permutation symmetry of the nuclei, by ${apart[worst].toPrecision(2)} of its size; give it for one of the equivalent nuclei only, and with the symmetry of that place`,
          );
      }
    },
  };
}
