/**
 * Levels of a contracted block, one cluster of near-degenerate states at a time. The rest of the block enters through
 * Bloch's equation for the wave operator, H X = X H_eff, which Jacobi steps solve; only steps that matter touch V.
 */
import { address, lazyKernels, withWorkspace, type LinearAlgebra, type Workspace } from '@spindrift/numerics';
import { mapped, zeros } from '../arrays.js';
import { bytes, type Exports } from '../generated/rows.js';
import type { ContractedBlock, Origin } from './contracted.js';
import { eigenReal, type RealEigensystem } from './eigen.js';
import type { Level } from './level.js';

const kernels = lazyKernels<Exports>(bytes);

/** States are in one cluster unless their gap is this many times the sum of their Gershgorin radii. */
const SEPARATION = 3;
/** The change of an energy, in MHz, that a step of one component may leave out. */
const TOLERANCE = 1e-7;
const MOST_STEPS = 60;
/** The smallest shares that are kept of an exact eigenvector, and of one that only has to be labelled. */
const LEAST_SHARE = 1e-8;
const ROUGH_SHARE = 3e-3;

export interface Cluster {
  readonly states: number[];
  /** The levels of the spin-free rotor that they come from. */
  readonly origins: Origin[];
  /** Bounds on its energies. */
  lowest: number;
  highest: number;
  /** A bound on the norm of what its levels have of other states: its radius over the gap to the next cluster. */
  leak: number;
  /** It is to be solved exactly. */
  isWanted: boolean;
}

/** By rising energy. */
export function clustersOf(block: ContractedBlock): Cluster[] {
  const { size, diagonal, radii } = block;
  const from = Array.from({ length: size }, (_, b) => diagonal[b] - SEPARATION * radii[b]);
  const clusters: Cluster[] = [];
  let end = -Infinity;
  for (const b of from.map((_, i) => i).sort((i, j) => from[i] - from[j])) {
    if (from[b] > end)
      clusters.push({ states: [], origins: [], lowest: Infinity, highest: -Infinity, leak: 1e-12, isWanted: false });
    const cluster = clusters[clusters.length - 1];
    const origin = block.originOf(b);
    cluster.states.push(b);
    if (!cluster.origins.some(({ group, place }) => group === origin.group && place === origin.place))
      cluster.origins.push(origin);
    cluster.lowest = Math.min(cluster.lowest, diagonal[b] - radii[b]);
    cluster.highest = Math.max(cluster.highest, diagonal[b] + radii[b]);
    cluster.leak = Math.max(cluster.leak, radii[b]);
    end = Math.max(end, diagonal[b] + SEPARATION * radii[b]);
  }
  clusters.forEach((cluster, i) => {
    const below = i > 0 ? cluster.lowest - clusters[i - 1].highest : Infinity;
    cluster.leak /= Math.min(below, (clusters.at(i + 1)?.lowest ?? Infinity) - cluster.highest);
    cluster.states.sort((a, b) => a - b);
  });
  return clusters;
}

function within(block: ContractedBlock, { states, lowest }: Cluster, linearAlgebra: LinearAlgebra): RealEigensystem {
  return eigenReal(block.submatrix(states, lowest), states.length, linearAlgebra);
}

/** To first order: the cluster alone. */
export function roughLevels(
  block: ContractedBlock,
  cluster: Cluster,
  number: number,
  linearAlgebra: LinearAlgebra,
): Level[] {
  const { states, lowest } = cluster;
  const m = states.length;
  const { values, vectors } = within(block, cluster, linearAlgebra);
  const shares = zeros(m);
  return mapped(states, (_, j) => {
    for (let i = 0; i < m; i++) shares[i] = vectors[i * m + j];
    return block.level(lowest + values[j], states, shares, m, ROUGH_SHARE, number);
  });
}

/** The vectors X, one for each state of the cluster, with H_eff at k·m + j; or nothing if the steps do not converge. */
function waveOperator(
  block: ContractedBlock,
  cluster: Cluster,
  { values, vectors }: RealEigensystem,
  workspace: Workspace,
): { x: Float64Array[]; effective: number[] } | undefined {
  const simd = kernels();
  const { states, lowest } = cluster;
  const [m, length] = [states.length, block.length];
  const pool = workspace.float64((4 * m + 3) * length);
  const rowAt = (i: number): Float64Array => pool.subarray(i * length, (i + 1) * length);
  // z = V·x, and `first` is that of the cluster's part alone. `steps` are not yet in either.
  const [x, z, first, steps] = [0, 1, 2, 3].map((part) => mapped(states, (_, j) => rowAt(part * m + j)));
  const [rest, diagonal, factors] = [rowAt(4 * m), rowAt(4 * m + 1), rowAt(4 * m + 2)];
  const [rows, places] = [workspace.int32(length), workspace.int32(length)];
  const [factorsAt, rowsAt, placesAt, restAt] = [factors, rows, places, rest].map(address);
  diagonal.set(block.diagonal);
  states.forEach((b, i) => {
    diagonal[b] = Infinity;
    rows[i] = block.row(b);
  });
  for (let j = 0; j < m; j++) {
    for (let i = 0; i < m; i++) factors[i] = x[j][states[i]] = vectors[i * m + j];
    simd.addRows(z[j].byteOffset, length, factorsAt, rowsAt, m);
    first[j].set(z[j]);
    for (const b of states) first[j][b] = 0;
  }
  const effective = zeros(m * m);
  const updateEffective = (j: number): void => {
    for (let k = 0; k < m; k++)
      effective[k * m + j] = (k === j ? values[j] : 0) + simd.dot(first[k].byteOffset, x[j].byteOffset, length);
  };
  for (let j = 0; j < m; j++) effective[j * (m + 1)] = values[j];
  let least = 0;
  for (let round = 0, isMoving = true; isMoving; round++) {
    if (round === MOST_STEPS) return undefined;
    isMoving = false;
    let largest = 1e-5;
    for (let j = 0; j < m; j++) {
      rest.set(z[j]);
      for (let k = 0; k < m; k++) {
        factors[k] = -effective[k * m + j];
        rows[k] = x[k].byteOffset;
      }
      if (round > 0) simd.addRows(restAt, length, factorsAt, rowsAt, m);
      const level = lowest + effective[j * (m + 1)];
      simd.jacobiStep(
        steps[j].byteOffset,
        restAt,
        x[j].byteOffset,
        block.energies.byteOffset,
        diagonal.byteOffset,
        lowest,
        level,
        length,
      );
      if (round === 0)
        largest = Math.max(largest, Math.sqrt(simd.dot(steps[j].byteOffset, steps[j].byteOffset, length)));
    }
    // A step that is left out of z changes an energy by about step × V × (first-order share).
    if (round === 0) least = TOLERANCE / largest;
    for (let j = 0; j < m; j++) {
      const [own, step] = [x[j], steps[j]];
      const count = simd.select(placesAt, step.byteOffset, block.radii.byteOffset, least, block.size);
      if (count === 0) continue;
      isMoving = true;
      for (let i = 0; i < count; i++) {
        const b = places[i];
        own[b] += factors[i] = step[b];
        rows[i] = block.row(b);
      }
      simd.addRows(z[j].byteOffset, length, factorsAt, rowsAt, count);
      updateEffective(j);
    }
  }
  factors[0] = 1;
  for (let j = 0; j < m; j++) {
    rows[0] = steps[j].byteOffset;
    simd.addRows(x[j].byteOffset, length, factorsAt, rowsAt, 1);
    updateEffective(j);
  }
  return { x, effective };
}

/** The upper triangular R with RᵀR = X Xᵀ, and its inverse. */
function orthogonaliser(x: readonly Float64Array[]): { r: number[]; inverse: number[] } {
  const m = x.length;
  const [r, inverse] = [zeros(m * m), zeros(m * m)];
  for (let j = 0; j < m; j++) {
    for (let i = 0; i <= j; i++) {
      let sum = kernels().dot(x[i].byteOffset, x[j].byteOffset, x[i].length);
      for (let k = 0; k < i; k++) sum -= r[k * m + i] * r[k * m + j];
      r[i * m + j] = i === j ? Math.sqrt(sum) : sum / r[i * (m + 1)];
    }
    for (let i = j; i >= 0; i--) {
      let sum = i === j ? 1 : 0;
      for (let k = i + 1; k <= j; k++) sum -= r[i * m + k] * inverse[k * m + j];
      inverse[i * m + j] = sum / r[i * (m + 1)];
    }
  }
  return { r, inverse };
}

function times(a: ArrayLike<number>, b: ArrayLike<number>, m: number): number[] {
  const c = zeros(m * m);
  for (let i = 0; i < m; i++)
    for (let k = 0; k < m; k++) {
      const factor = a[i * m + k];
      if (factor !== 0) for (let j = 0; j < m; j++) c[i * m + j] += factor * b[k * m + j];
    }
  return c;
}

/** The cluster's levels, exactly; or nothing if the coupling to the rest is too strong. */
export function exactLevels(
  block: ContractedBlock,
  cluster: Cluster,
  linearAlgebra: LinearAlgebra,
): Level[] | undefined {
  return withWorkspace((workspace) => {
    const solved = waveOperator(block, cluster, within(block, cluster, linearAlgebra), workspace);
    if (!solved) return undefined;
    const { x, effective } = solved;
    const [m, length] = [x.length, block.length];
    // In the orthonormal basis X R⁻¹ the Hamiltonian is R H_eff R⁻¹, which is symmetric.
    const { r, inverse } = orthogonaliser(x);
    const matrix = times(times(r, effective, m), inverse, m);
    for (let i = 0; i < m; i++)
      for (let j = 0; j < i; j++) matrix[i * m + j] = matrix[j * m + i] = (matrix[i * m + j] + matrix[j * m + i]) / 2;
    const { values, vectors } = eigenReal(matrix, m, linearAlgebra);
    const mixture = times(inverse, vectors, m);
    const [vector, ones, factors] = [
      workspace.float64(length),
      workspace.float64(length).fill(1),
      workspace.float64(m),
    ];
    const [rows, places] = [workspace.int32(x.map(address)), workspace.int32(length)];
    return mapped(x, (_, j) => {
      for (let k = 0; k < m; k++) factors[k] = mixture[k * m + j];
      kernels().addRows(address(vector.fill(0)), length, address(factors), address(rows), m);
      const count = kernels().select(address(places), address(vector), address(ones), LEAST_SHARE, block.size);
      for (let i = 0; i < count; i++) vector[i] = vector[places[i]];
      return block.level(cluster.lowest + values[j], places, vector, count, LEAST_SHARE);
    });
  });
}
