/** All states of one parity of j, for every J. */
import { defineKernel } from '@spindrift/core';
import {
  fromRows,
  inner,
  joined,
  multiple,
  range,
  realMatrix,
  rowsOf,
  type DenseMatrix,
  type LinearAlgebra,
} from '@spindrift/numerics';
import { minusOneTo } from '@spindrift/rotor';
import { contract } from './contract.js';
import { interpolants, legendre, legendreTable, pointsOf, shapesOf, type Grid } from './grid.js';
import { distancesOf, type Shape } from './jacobi.js';
import { rotating } from './rotating.js';

export interface Species {
  readonly grid: Grid;
  /** Over [R][r][angle]. */
  readonly potential: Float64Array;
  /** The parity of j, if nuclei 2 and 3 are identical. */
  readonly species?: number;
  readonly jMax: number;
  /** States are wanted up to this above the species' own lowest, which is not below the ground state. */
  readonly window: number;
  /** And up to this energy. */
  readonly limit: number;
  readonly quantum: number;
  /** For each energy, on this grid. */
  readonly tolerance: number;
  /** The J that need it. The others only perturb those, and may be rough. */
  readonly precise: readonly number[];
  /** Where the wavefunctions are sampled. */
  readonly samples: readonly Shape[];
}

/** In the combinations (|K⟩ + s|−K⟩)/√2, with K from 0; for s = −1 that of K = 0 is empty. */
export interface State {
  readonly J: number;
  readonly s: number;
  readonly species?: number;
  readonly energy: number;
  /** For each K, over [R][r][j]. */
  readonly coefficients: readonly Float64Array[];
  /** For each K, φ at the samples. */
  readonly samples: readonly Float64Array[];
  /** The means of the three distances, and of their variance. */
  readonly meanDistance: number;
  readonly distortion: number;
  /** The probability on the outermost points of r and R. */
  readonly atEdge: number;
}

const ROUGH = 2e-5;

/** φ = ψ/(rR) at the samples, of rows over [R][r][j]. */
function sampler(
  { samples }: Species,
  radial: readonly Float64Array[],
  js: readonly number[],
  K: number,
  la: LinearAlgebra,
) {
  const angular = fromRows(
    samples.map(([, , theta]) => js.map((j) => legendre(j, K, theta))),
    js.length,
  );
  return (row: Float64Array): Float64Array => {
    const atAngles = rowsOf(
      la.multiply(angular, realMatrix(row.length / js.length, js.length, row), { b: 'transpose' }),
    );
    return Float64Array.from(radial, (own, k) => inner(own, atAngles[k]));
  };
}

export const solveSpecies = defineKernel({
  cpu(input: Species, { linearAlgebra: la, progress }): State[] {
    const { grid, potential, species, jMax, quantum } = input;
    const blocks = range(jMax + 1).map((K) => (progress(K / (jMax + 2)), contract(grid, potential, K, species, la)));
    const solve = rotating(grid, blocks, la);
    const limit = Math.min(input.limit, blocks[0].energies[0] + input.window);
    const radial = input.samples.map(([r, R]) => {
      const own = interpolants(grid.r, r);
      return joined(interpolants(grid.R, R).map((outer) => multiple(outer / (r * R), own)));
    });
    const samplers = blocks.map(({ js }, K) => sampler(input, radial, js, K, la));
    const tables = blocks.map((_, K) => legendreTable(grid, K, species));
    const measures = measuresOn(grid);

    return range(jMax + 1).flatMap((J) =>
      (J === 0 ? [1] : [1, -1]).flatMap((s) => {
        const Ks = range(s > 0 ? 0 : 1, J + 1);
        const { energies, parts } = solve(J, Ks, {
          limit,
          margin: 0.1 * quantum,
          tolerance: input.precise.includes(J) ? input.tolerance : ROUGH * quantum,
        });
        return energies.map((energy, n): State => {
          const coefficients = range(J + 1).map((K) => parts[K - Ks[0]]?.[n].slice() ?? new Float64Array(0));
          const sums = [0, 0, 0];
          for (const K of Ks) {
            const { data } = onGrid(coefficients[K], tables[K], la);
            for (let at = 0; at < data.length; at++) data[at] *= data[at];
            measures.forEach((measure, k) => (sums[k] += inner(measure, data)));
          }
          const samples = coefficients.map((own, K) =>
            own.length > 0 ? samplers[K](own) : new Float64Array(input.samples.length),
          );
          return {
            J,
            s,
            species,
            energy,
            coefficients,
            samples,
            meanDistance: sums[0],
            distortion: sums[1],
            atEdge: sums[2],
          };
        });
      }),
    );
  },
});

/** Coefficients over [R][r][j] as amplitudes over [R][r][angle]. */
export function onGrid(coefficients: Float64Array, table: DenseMatrix, la: LinearAlgebra): DenseMatrix {
  return la.multiply(realMatrix(coefficients.length / table.rows, table.rows, coefficients), table);
}

/** φ_K over the stored combination of |K|. */
export const signedShare = (K: number, s: number): number =>
  K === 0 ? 1 : Math.SQRT1_2 * (K > 0 ? 1 : s * minusOneTo(K));

function measuresOn(grid: Grid): Float64Array[] {
  const shapes = shapesOf(grid);
  const [rs, Rs] = [pointsOf(grid.r), pointsOf(grid.R)];
  const measures = range(3).map(() => new Float64Array(shapes.length));
  shapes.forEach((shape, at) => {
    const [[a, b, c], [r, R]] = [distancesOf(shape, grid.masses), shape];
    measures[0][at] = (a + b + c) / 3;
    measures[1][at] = (a - b) ** 2 + (b - c) ** 2 + (c - a) ** 2;
    measures[2][at] = Number(r === rs[0] || r === rs.at(-1) || R === Rs.at(-1) || (R === Rs[0] && grid.R.from > 0));
  });
  return measures;
}
