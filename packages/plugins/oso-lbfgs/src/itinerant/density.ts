/** The diagonal blocks ρ_i of f(h), for h_ii = a_i + b_i·σ and h_ij = V_ij, with f(ε) = ½ − atan(ε/Γ)/π. */
import {
  address,
  complexMatrix,
  type LinearAlgebra,
  type SparseMatrix,
  type Team,
  type Workspace,
} from '@spindrift/numerics';
import { split } from '../wasm.js';

/** From a and b of each site, gives Σ [ε f + (Γ/2π) ln(1 + ε²/Γ²)], and Tr ρ and Tr ρσ as four numbers for each site. */
export type Density = (blocks: Float64Array) => { band: number; traces: Float64Array };

const filling = (level: number, width: number): number => 0.5 - Math.atan(level / width) / Math.PI;
const bandEnergy = (level: number, width: number): number =>
  level * filling(level, width) + (width / (2 * Math.PI)) * Math.log1p((level / width) ** 2);

export function byDiagonalisation(hopping: SparseMatrix, width: number, linearAlgebra: LinearAlgebra): Density {
  const { rows: count, rowStart, column, real } = hopping;
  const size = 2 * count;
  const h = complexMatrix(size, size);
  const at = (row: number, other: number): number => 2 * (row * size + other);
  for (let i = 0; i < count; i++)
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
      for (const spin of [0, 1]) h.data[at(2 * i + spin, 2 * column[k] + spin)] = real[k];
  return (blocks) => {
    for (let i = 0; i < count; i++) {
      const [a, x, y, z] = blocks.subarray(4 * i, 4 * i + 4);
      h.data.set([a + z, 0, x, -y], at(2 * i, 2 * i));
      h.data.set([x, y, a - z, 0], at(2 * i + 1, 2 * i));
    }
    const { values, vectors } = linearAlgebra.eigenHermitian(h);
    const [f, v, traces] = [values.map((level) => filling(level, width)), vectors.data, new Float64Array(4 * count)];
    for (let i = 0; i < count; i++) {
      for (let n = 0, up = at(2 * i, 0), down = at(2 * i + 1, 0); n < size; n++, up += 2, down += 2) {
        const above = v[up] ** 2 + v[up + 1] ** 2;
        const below = v[down] ** 2 + v[down + 1] ** 2;
        traces[4 * i] += f[n] * (above + below);
        traces[4 * i + 1] += 2 * f[n] * (v[up] * v[down] + v[up + 1] * v[down + 1]);
        traces[4 * i + 2] += 2 * f[n] * (v[up] * v[down + 1] - v[up + 1] * v[down]);
        traces[4 * i + 3] += f[n] * (above - below);
      }
    }
    return { band: values.reduce((sum, level) => sum + bandEnergy(level, width), 0), traces };
  };
}

/** The terms that take the Chebyshev series of f to 1e-13: they fall off as set by its branch point at iΓ. */
export function termCount(centre: number, halfWidth: number, width: number): number {
  const axis = (Math.hypot(centre - halfWidth, width) + Math.hypot(centre + halfWidth, width)) / (2 * halfWidth);
  return Math.ceil(26 / Math.acosh(axis)) + 2;
}

/** Σ_j |V_ij| at its largest. */
export function hoppingBound({ rows, rowStart, real }: SparseMatrix): number {
  let bound = 0;
  for (let i = 0; i < rows; i++) {
    let sum = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) sum += Math.abs(real[k]);
    bound = Math.max(bound, sum);
  }
  return bound;
}

/** By a Chebyshev series on the sparse h, whose spectrum lies within `halfWidth` of `centre`. It costs N², not N³. */
export function byExpansion(
  hopping: SparseMatrix,
  width: number,
  centre: number,
  halfWidth: number,
  team: Team,
  workspace: Workspace,
): Density {
  const count = hopping.rows;
  const terms = termCount(centre, halfWidth, width);
  const series = workspace.float64(2 * terms);
  for (let node = 0; node < terms; node++) {
    const angle = (Math.PI * (node + 0.5)) / terms;
    const level = centre + halfWidth * Math.cos(angle);
    const [f, energy] = [filling(level, width), bandEnergy(level, width)];
    for (let k = 0; k < terms; k++) {
      const weight = ((k === 0 ? 1 : 2) * Math.cos(k * angle)) / terms;
      series[2 * k] += weight * f;
      series[2 * k + 1] += weight * energy;
    }
  }
  const [scaled, sums] = [workspace.float64(4 * count), workspace.float64(5 * count)];
  const [starts, columns] = [hopping.rowStart, hopping.column].map((table) => address(workspace.int32(table)));
  const values = address(workspace.float64(Array.from(hopping.real, (v) => (2 * v) / halfWidth)));
  const scratch = workspace.reserve(128 * count * team.seats);
  return (blocks) => {
    blocks.forEach((value, at) => (scaled[at] = (2 * (at % 4 === 0 ? value - centre : value)) / halfWidth));
    split(
      team,
      'expandSite',
      count,
      count,
      address(scaled),
      starts,
      columns,
      values,
      address(series),
      terms,
      scratch,
      address(sums),
    );
    return {
      band: sums.reduce((sum, value, at) => (at % 5 === 4 ? sum + value : sum), 0),
      traces: sums.filter((_, at) => at % 5 < 4),
    };
  };
}
