/**
 * Finite-temperature Lanczos (Jaklič and Prelovšek 1994): Tr f(H) ≈ (dim/R) Σ_r Σ_j f(ε_j) |⟨r|j⟩|². It also gives the traces
 * with operators that the block's symmetries keep, and their static response
 * Σ_ij a_ij·b_ji·(e^−βE_i − e^−βE_j)/(E_j − E_i), which needs a second Lanczos run from b·r.
 */
import type { KernelContext } from '@spindrift/core';
import {
  complex,
  dot,
  fillRandom,
  lanczosSteps,
  lowestEigenpairs,
  norm,
  orthogonalise,
  range,
  realMatrix,
  ritzPairs,
  scale,
  vectorLength,
  withWorkspace,
} from '@spindrift/numerics';
import type { DenseMatrix, Eigensystem, RandomStream } from '@spindrift/numerics';
import { openBlock, type Block } from './blocks.js';
import type { Cluster } from './cluster.js';
import { krylovPlan } from './memory.js';
import { BlockOperator } from './operator.js';
import type { Term } from './terms.js';

export interface TraceSampling {
  readonly random: RandomStream;
  readonly firstSample?: number;
  readonly samples: number;
  readonly steps: number;
  /** So many of the lowest states are found by themselves, and the random vectors are kept away from them. */
  readonly exact: number;
  /**
   * The lowest kT, which a response needs. With it, `steps` and `exact` are only limits: the steps resolve kT, the exact
   * states end at the widest gap, and a small block is not sampled.
   */
  readonly coldest?: number;
  readonly operators?: readonly (readonly Term[])[];
  /** Of operators, by their places. */
  readonly pairs?: readonly (readonly number[])[];
}

/**
 * A trace is Σ column·e^−β·energy. The columns are those of 1, of each operator, and two for each pair, whose response is
 * β times the first plus the second.
 */
export interface Traces {
  readonly energies: Float64Array;
  readonly columns: readonly Float64Array[];
}

/** In kT: closer levels count as degenerate. */
const CLOSE = 1e-4;
/** A block up to this size is not sampled. */
const SMALL = 60;

export function samplingPlan(cluster: Cluster, block: Block, exact: number) {
  return krylovPlan(cluster, block, 2 * exact + 7, exact > 0 ? 8 : 0, exact > 0 ? 40 : 0);
}

/** The block has no `spin`, and H is its terms alone. The traces are those of all `exact` parts, plus those of any one sample. */
export function sampleTraces(
  cluster: Cluster,
  block: Block,
  {
    random,
    firstSample = 0,
    samples,
    coldest = 0,
    steps: mostSteps,
    exact,
    operators: terms = [],
    pairs = [],
  }: TraceSampling,
  context: Pick<KernelContext, 'team' | 'progress' | 'linearAlgebra'>,
): { exact: Traces[]; samples: Traces[]; isResolved: boolean } {
  const { linearAlgebra: algebra } = context;
  return withWorkspace((workspace) => {
    const { basis, hamiltonian, bench } = openBlock(cluster, block, context, workspace);
    const { capacity, room } = samplingPlan(cluster, block, exact);
    hamiltonian.store(room);
    const operators = terms.map((own) => new BlockOperator(own, bench, basis));
    const length = vectorLength(hamiltonian);
    const [start, image] = [0, 1].map(() => workspace.float64(length));

    let lowest: { value: number; vector: Float64Array }[];
    const search = { size: cluster.size, tolerance: 1e-9, capacity };
    if (coldest === 0) {
      const count = Math.min(exact, block.dimension - 1);
      lowest = count > 0 ? lowestEigenpairs(hamiltonian, { ...search, count }, workspace) : [];
    } else if (block.dimension <= SMALL) {
      const { values, vectors } = algebra.eigenHermitian(hamiltonian.dense());
      const step = block.isReal ? 1 : 2;
      const entry = (k: number, at: number): number =>
        vectors.data[step * (Math.floor(at / step) * values.length + k) + (at % step)] ?? 0;
      lowest = Array.from(values, (value, k) => ({
        value,
        vector: workspace.float64(range(length).map((at) => entry(k, at))),
      }));
    } else {
      const found = lowestEigenpairs(hamiltonian, { ...search, count: exact + 1 }, workspace);
      const gap = (k: number): number => k * (found[k].value - found[k - 1].value);
      lowest = found.slice(
        0,
        range(found.length)
          .slice(1)
          .reduce((best, k) => (gap(k) > gap(best) ? k : best)),
      );
    }
    const known = lowest.map(({ vector }) => vector);
    const rest = block.dimension - known.length;
    // What is sampled matters only once kT nears its distance from the ground state.
    const wanted =
      coldest === 0
        ? mostSteps
        : Math.ceil(
            20 +
              3 * Math.sqrt(cluster.size / Math.max(coldest, (lowest[known.length - 1].value - lowest[0].value) / 15)),
          );
    const steps = Math.min(wanted, mostSteps);

    /** The Ritz pairs from a start. `visit` sees each Lanczos vector. */
    const run = (
      from: Float64Array,
      count: number,
      away: Float64Array[],
      visit: (vector: Float64Array, step: number) => void,
    ): Eigensystem =>
      withWorkspace((scratch) => {
        const taken = [];
        for (const { vector, alpha, beta } of lanczosSteps(hamiltonian, from, scratch, away)) {
          visit(vector, taken.length);
          if (taken.push({ alpha, beta }) >= count) break;
        }
        return ritzPairs(taken);
      });
    const held = pairs.length > 0 ? [0, 1].map(() => new Float64Array(steps * length)) : [];
    const rowsOf = (data: Float64Array, rows: number): DenseMatrix =>
      realMatrix(rows, length, data.subarray(0, rows * length));

    /** weight·⟨v|…|v⟩ */
    function tracesOf(v: Float64Array, count: number, away: Float64Array[], weight: number): Traces {
      return withWorkspace((scratch) => {
        const images = operators.map((operator) => {
          const own = scratch.float64(length);
          operator.apply(v, own);
          return own;
        });
        const overlaps = images.map((): number[] => []);
        const { values, vectors } = run(v, count, away, (vector, step) => {
          images.forEach((own, k) => overlaps[k].push(dot(vector, own).re));
          held[0]?.set(vector, step * length);
        });
        const size = values.length;
        const all = new Float64Array(size + pairs.length * steps).fill(values[0]);
        const columns = range(1 + operators.length + 2 * pairs.length).map(() => new Float64Array(all.length));
        all.set(values);
        for (let j = 0; j < size; j++) {
          const amplitude = weight * vectors.data[j];
          columns[0][j] = amplitude * vectors.data[j];
          overlaps.forEach(
            (own, k) =>
              (columns[1 + k][j] = amplitude * own.reduce((sum, x, i) => sum + x * vectors.data[i * size + j], 0)),
          );
        }
        for (const [p, [a, b]] of pairs.entries()) {
          const scaleOfB = norm(images[b]);
          if (scaleOfB === 0) continue;
          const second = run(images[b], steps, [], (vector, step) => {
            operators[a].apply(vector, image);
            held[1].set(image, step * length);
          });
          const others = second.values.length;
          const between = algebra.multiply(rowsOf(held[0], size), rowsOf(held[1], others), { b: 'transpose' });
          const { data } = algebra.multiply(algebra.multiply(vectors, between, { a: 'transpose' }), second.vectors);
          const [curie, vanVleck] = columns.slice(1 + operators.length + 2 * p);
          const first = size + p * steps;
          all.set(second.values, first);
          for (let i = 0; i < size; i++) {
            for (let j = 0; j < others; j++) {
              const term = weight * scaleOfB * vectors.data[i] * data[i * others + j] * second.vectors.data[j];
              const gap = second.values[j] - values[i];
              const isClose = Math.abs(gap) < CLOSE * coldest;
              (isClose ? curie : vanVleck)[i] += isClose ? term / 2 : term / gap;
              (isClose ? curie : vanVleck)[first + j] += isClose ? term / 2 : -term / gap;
            }
          }
        }
        return { energies: all, columns };
      });
    }

    return {
      exact: known.map((vector) => tracesOf(vector, 1, [], 1)),
      samples: range(rest > 0 ? samples : 0).map((sample) => {
        context.progress(sample / samples);
        fillRandom(hamiltonian, start, random, firstSample + sample);
        orthogonalise(start, known, block.isReal);
        scale(start, complex(1 / norm(start)), start);
        return tracesOf(start, Math.min(steps, rest), known, rest);
      }),
      isResolved: rest === 0 || wanted <= mostSteps,
    };
  });
}
