/** The symmetry of a block's spectrum, found by comparing directions, so that it covers strains and ordering too. */
import { applied, cross, tensorOf, type Tensor, type Vector } from '@spindrift/core';
import { embeddedLinearAlgebra, realMatrix } from '@spindrift/numerics';
import { Levels, Oriented } from '../lines/levels.js';
import type { Matrices } from '../lines/operators.js';
import { normalised, turn, viewAlong } from '../system/sample.js';

export interface Symmetry {
  /** The octants that differ: 0 for an axial spectrum, and −1 for an isotropic one. */
  readonly octants: number;
  /** As rows. */
  readonly axes: Tensor;
}

export const GENERAL_DIRECTION = normalised([0.37, 0.53, 0.76]);
const IDENTITY = tensorOf((i, j) => Number(i === j));

function fingerprint(matrices: Matrices, direction: Vector, field: number): number[][] {
  const levels = new Levels(new Oriented(matrices, viewAlong(direction)), field);
  const { energies } = levels;
  const sums = [0, 0, 0, 0];
  for (let u = 0; u < energies.length; u++)
    for (let v = u + 1; v < energies.length; v++) {
      const [gap, amplitude] = [energies[v] - energies[u], Math.abs(levels.amplitude(u, v))];
      sums[0] += amplitude;
      sums[1] += amplitude * gap;
      sums[2] += amplitude * gap * gap;
      sums[3] += amplitude * levels.strain(u, v, gap);
    }
  return [[...energies], ...sums.map((sum) => [sum])];
}

function principalAxes(tensor: Tensor): Tensor {
  const symmetric = Float64Array.from(tensorOf((i, j) => tensor[i][j] + tensor[j][i]).flat());
  const { data } = embeddedLinearAlgebra.eigenHermitian(realMatrix(3, 3, symmetric)).vectors;
  return tensorOf((i, j) => data[3 * j + i]);
}

export function symmetryOf(matrices: Matrices, field: number): Symmetry {
  const wanted = fingerprint(matrices, GENERAL_DIRECTION, field);
  const keeps = (operation: Tensor): boolean =>
    fingerprint(matrices, applied(operation, GENERAL_DIRECTION), field).every((values, k) => {
      const allowed = (k === 0 ? 1e-11 : 1e-8) * Math.max(...values.map(Math.abs));
      return values.every((value, i) => Math.abs(value - wanted[k][i]) <= allowed);
    });
  if (!keeps(tensorOf((i, j) => -IDENTITY[i][j]))) return { octants: 8, axes: IDENTITY };

  const tilted = matrices.block.couplings.flatMap((coupling) =>
    'tensor' in coupling && coupling.tensor.some((row, i) => row.some((value, j) => i !== j && value !== 0))
      ? [coupling.tensor]
      : [],
  );
  let best: Symmetry = { octants: 4, axes: IDENTITY };
  for (const frame of [IDENTITY, ...tilted.slice(0, 3).map(principalAxes)]) {
    let twofold = 0;
    for (const k of [2, 1, 0]) {
      const [x, z] = [frame[(k + 1) % 3], frame[k]];
      if (!keeps(turn(z, Math.PI))) continue;
      const axes: Tensor = [x, cross(z, x), z];
      if (keeps(turn(z, 1))) return { octants: keeps(turn(x, 1)) ? -1 : 0, axes };
      const octants = ++twofold > 1 ? 1 : 2;
      if (octants < best.octants) best = { octants, axes };
    }
  }
  return best;
}
