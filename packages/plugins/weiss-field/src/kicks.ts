/** Splits the couplings into groups (1/2) Σ K_ij S_i^a(i) S_j^a(j), in each of which a site has one axis, so that all commute. */
import type { Lattice } from '@spindrift/core';
import { SparseBuilder, type LinearAlgebra, type SparseMatrix } from '@spindrift/numerics';
import { forEachPair, type Modulation, type SpinHalfPart } from '@spindrift/quench';
import { bondNoise } from './noise/bond.js';
import { fourierGrid, momentumNoise } from './noise/momentum.js';
import type { Noise } from './noise/noise.js';
import { siteNoise } from './noise/site.js';
import type { Problem } from './problem.js';

export interface Kick {
  readonly modulation?: Modulation;
  readonly axes: Int8Array;
  /** K, with the `shift` of the noise on its diagonal. */
  readonly coupling: SparseMatrix;
  /** The largest Σ_j |K_ij|. */
  readonly strength: number;
  readonly noise: Noise;
}

interface Group {
  /** −1 for a site that is still free. */
  readonly axes: Int8Array;
  readonly builder: SparseBuilder;
}

/** The diagonal elements along z, y and x, then the others, each in the first group whose axes allow it. */
function groupsOf(part: SpinHalfPart, lattice: Lattice | undefined, sites: number): Group[] {
  const group = (axis: number): Group => ({
    axes: new Int8Array(sites).fill(axis),
    builder: new SparseBuilder(sites, sites),
  });
  const [diagonal, mixed]: Group[][] = [[0, 1, 2].map(group), []];
  const mixedGroup = (i: number, a: number, j: number, b: number): Group => {
    const fits = ({ axes }: Group): boolean => (axes[i] < 0 || axes[i] === a) && (axes[j] < 0 || axes[j] === b);
    const found = mixed.find(fits) ?? mixed[mixed.push(group(-1)) - 1];
    [found.axes[i], found.axes[j]] = [a, b];
    return found;
  };
  forEachPair(part, lattice, (i, j, tensor) => {
    // A frame leaves rounding errors, and each would cost a kick.
    const least = 1e-14 * Math.max(...tensor.map((row) => Math.max(...row.map(Math.abs))));
    for (let a = 0; a < 3; a++) {
      for (let b = 0; b < 3; b++) {
        if (Math.abs(tensor[a][b]) <= least) continue;
        const { builder } = a === b ? diagonal[a] : mixedGroup(i, a, j, b);
        builder.add(i, j, tensor[a][b]);
        builder.add(j, i, tensor[a][b]);
      }
    }
  });
  return [...diagonal.reverse(), ...mixed];
}

/** From the outside of the symmetric step to its middle. */
export function kicksOf({ parts, quench: { model }, options }: Problem, linearAlgebra: LinearAlgebra): Kick[] {
  const sites = model.spins.length;
  return parts.flatMap((part) =>
    groupsOf(part, model.lattice, sites).flatMap(({ axes, builder }, index): Kick[] => {
      const plain = builder.build();
      if (plain.real.length === 0) return [];
      const grid = index < 3 ? fourierGrid(part, model.lattice) : undefined;
      const noise =
        options.noise === 'bond'
          ? bondNoise(plain)
          : grid
            ? momentumNoise(plain, grid)
            : siteNoise(plain, linearAlgebra);
      if (noise.shift !== 0) for (let site = 0; site < sites; site++) builder.add(site, site, noise.shift);
      const coupling = noise.shift === 0 ? plain : builder.build();
      return [
        {
          modulation: part.modulation,
          axes: axes.map((axis) => (axis < 0 ? 2 : axis)),
          coupling,
          strength: largestRowSum(coupling),
          noise,
        },
      ];
    }),
  );
}

function largestRowSum({ rows, rowStart, real }: SparseMatrix): number {
  let largest = 0;
  for (let row = 0; row < rows; row++) {
    let sum = 0;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) sum += Math.abs(real[k]);
    largest = Math.max(largest, sum);
  }
  return largest;
}
