import { complex } from '../complex.js';
import type { Workspace } from '../memory.js';
import { addScaled, dot, norm, scale } from '../vector.js';
import { fillRandom, orthogonalise, vectorLength, type HermitianOperator } from './hermitian.js';
import { ThickRestart } from './thick-restart.js';

export interface EigenSearch {
  readonly count: number;
  /** About ‖A‖. */
  readonly size: number;
  /** The residual aimed at, as a share of `size`. */
  readonly tolerance: number;
  /** The most vectors in the Krylov basis, at least 4. Two more are held, and those that are found. */
  readonly capacity: number;
  readonly seed?: number;
  /** Goes on past `count` until every state of the lowest level is found, but not past so many. */
  readonly wholeLevel?: number;
  /** Called after each product with the share of the work that seems done. */
  progress?(this: void, fraction: number): void;
}

export interface Eigenpair {
  readonly value: number;
  /** Normalised, in the workspace. */
  readonly vector: Float64Array;
  /** ‖Ax − value·x‖, as measured. The vector's error is about this over the gap to the next eigenvalue. */
  readonly residual: number;
}

const MOST_PRODUCTS = 20_000;
/** A Ritz value with this residual is taken to be the lowest that is left. */
const SETTLED = 1e-7;

/** Eigenvalues that a search of this tolerance cannot tell apart, as a share of ‖A‖. */
export function degeneracyWidth(tolerance: number): number {
  return Math.max(1e-12, Math.min(10 * tolerance, 1e-8), tolerance ** 2 * 1e4);
}

/**
 * The lowest eigenpairs of a Hermitian operator, ascending, with degeneracies repeated. One start vector sees one state
 * of each level, so what has converged is locked, and the search starts again until nothing lower turns up.
 */
export function lowestEigenpairs(operator: HermitianOperator, search: EigenSearch, workspace: Workspace): Eigenpair[] {
  const { count, size, tolerance, seed = 1, wholeLevel = 0 } = search;
  const capacity = Math.min(search.capacity, operator.dimension);
  // Each locked vector leaves a trace of its own residual in the later ones.
  const aim = (Math.max(tolerance, 1e-15) * size) / (1 + Math.sqrt(count));
  const width = degeneracyWidth(tolerance) * size;
  const krylov = new ThickRestart(operator, capacity, Math.min(1e-9, Math.max(2e-15, tolerance / 100)), workspace);
  const spare: Float64Array[] = [];
  const found: Eigenpair[] = [];
  const ceilingNow = (): number => {
    if (found.length < count) return Infinity;
    return Math.max(found[count - 1].value - width, found.length < wholeLevel ? found[0].value + width : -Infinity);
  };

  /** The Ritz vectors that a new start finds below the ceiling. */
  function converge(ceiling: number): Float64Array[] {
    const room = operator.dimension - found.length;
    const most = Math.max(1, capacity >> 1);
    for (let products = 1, nextCheck = 8; ; products++) {
      const isComplete = krylov.step() <= aim || krylov.size === room;
      const isFull = krylov.size === capacity;
      if (products < nextCheck && !isFull && !isComplete) continue;
      nextCheck = products + 3 + (krylov.size >> 4);
      const ritz = krylov.ritzValues();
      const { values, residuals } = ritz;
      const below = values.filter((value) => value < ceiling).length;
      const wanted = Math.min(ceiling < Infinity ? count : count - found.length, below, isComplete ? count : most);
      const worst = Math.max(...residuals.subarray(0, Math.max(1, wanted)));
      const done = Math.max(0, Math.min(1, Math.log(worst / size) / Math.log(aim / size) || 0));
      search.progress?.(Math.min(1, (found.length + wanted * done) / count));
      const isLast = isComplete || products > MOST_PRODUCTS;
      if (wanted === 0 && (isLast || worst <= Math.max(aim, Math.min(SETTLED * size, values[0] - ceiling)))) return [];
      if (worst <= aim || isLast) return krylov.restart(ritz, wanted);
      if (isFull) krylov.restart(ritz, Math.min(capacity - 2, wanted + Math.ceil(Math.min(capacity / 4, 12))));
    }
  }

  for (let round = 0; found.length < operator.dimension; round++) {
    const locked = found.map(({ vector }) => vector);
    krylov.begin((start) => fillRandom(operator, start, { seed, stream: 0 }, round), locked);
    const news = converge(ceilingNow());
    if (news.length === 0) break;
    const before = found.length;
    let lowest = Infinity;
    for (const ritzVector of news) {
      const vector = spare.pop() ?? workspace.float64(vectorLength(operator));
      orthogonalise(ritzVector, locked, operator.isReal);
      scale(vector, complex(1 / norm(ritzVector)), ritzVector);
      operator.apply(vector, ritzVector);
      const value = dot(vector, ritzVector).re;
      addScaled(ritzVector, complex(-value), vector);
      found.push({ value, vector, residual: norm(ritzVector) });
      locked.push(vector);
      lowest = Math.min(lowest, value);
    }
    found.sort((a, b) => a.value - b.value);
    while (
      found.length > count &&
      (found.length > wholeLevel || found[found.length - 1].value > found[0].value + width)
    )
      spare.push(...found.splice(-1).map(({ vector }) => vector));
    // What is left lies at or above the lowest that this round has found.
    if (lowest >= ceilingNow() || round > 2 * (count + wholeLevel) + before) break;
  }
  return found;
}
