/** The symmetry of a block's spectrum, found by comparing directions, so that it covers strains and ordering too. */
import { applied, cross, tensorOf, type Tensor, type Vector } from '@spindrift/core';
import { embeddedLinearAlgebra, realMatrix } from '@spindrift/numerics';
import type { Diagonaliser } from '../lines/diagonaliser.js';
import { frequencyLines } from '../lines/segment.js';
import { Patterns } from '../nuclei/patterns.js';
import { normalised, turn, viewAlong } from '../system/sample.js';

export interface Symmetry {
  /** The octants that differ: 0 for an axial spectrum, and −1 for an isotropic one. */
  readonly octants: number;
  /** As rows. */
  readonly axes: Tensor;
}

const GENERAL_DIRECTION = normalised([0.37, 0.53, 0.76]);
const IDENTITY = tensorOf((i, j) => Number(i === j));

/** The energies, and sums over all lines that no degeneracy makes ambiguous. */
function fingerprint(patterns: Patterns, direction: Vector, field: number): number[][] {
  const { solver } = patterns;
  const [levels] = solver.solve([solver.levelsAt(solver.orient(viewAlong(direction)), field)]);
  const lines = frequencyLines(levels);
  const sums = [0, 0, 0, 0];
  for (const { position: gap, area, strain } of lines) {
    sums[0] += Math.abs(area);
    sums[1] += Math.abs(area) * gap;
    sums[2] += Math.abs(area) * gap * gap;
    sums[3] += Math.abs(area) * strain;
  }
  const { states } = solver.layout;
  const shifts = patterns
    .of(lines[lines.length - states + 1])
    .map((pattern) => [...pattern.filter((_, i) => i % 2 === 0)]);
  const energies = [...levels.data.subarray(0, states)];
  solver.release(levels);
  return [energies, ...sums.map((sum) => [sum]), ...shifts];
}

function principalAxes(tensor: Tensor): Tensor {
  const symmetric = Float64Array.from(tensorOf((i, j) => tensor[i][j] + tensor[j][i]).flat());
  const { data } = embeddedLinearAlgebra.eigenHermitian(realMatrix(3, 3, symmetric)).vectors;
  return tensorOf((i, j) => data[3 * j + i]);
}

/** The axes of `tensors` are tried, beside the molecule's. */
export function symmetryOf(solver: Diagonaliser, tensors: readonly Tensor[], field: number): Symmetry {
  if (solver.layout.states < 2) return { octants: -1, axes: IDENTITY };
  const patterns = new Patterns(solver, false);
  const wanted = fingerprint(patterns, GENERAL_DIRECTION, field);
  const keeps = (operation: Tensor): boolean =>
    fingerprint(patterns, applied(operation, GENERAL_DIRECTION), field).every((values, k) => {
      const allowed = (k === 0 ? 1e-11 : 1e-8) * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      return values.every((value, i) => Math.abs(value - wanted[k][i]) <= allowed);
    });
  if (!keeps(tensorOf((i, j) => -IDENTITY[i][j]))) return { octants: 8, axes: IDENTITY };

  const tilted = tensors.filter((tensor) => tensor.some((row, i) => row.some((value, j) => i !== j && value !== 0)));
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
