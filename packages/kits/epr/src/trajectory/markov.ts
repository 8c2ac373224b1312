/** A reversible Markov model of a label's rotamers. A state is a tuple of dihedral bins, each 120° wide from 0°. */
import { JobError, type JobPath } from '@spindrift/core';
import { embeddedLinearAlgebra, realMatrix } from '@spindrift/numerics';
import type { Run } from './run.js';

export interface MarkovModel {
  /** The bins of each state that is visited, in lexical order. */
  readonly states: readonly (readonly number[])[];
  /** For each run. */
  readonly stateOfFrame: readonly Int32Array[];
  readonly population: Float64Array;
  /** By rows: the chance of going from the row's state to the column's in one lag. */
  readonly transition: Float64Array;
  /** In lags, the slowest first. */
  readonly timescales: Float64Array;
  /** Per lag, from the row's state to the column's: the logarithm of `transition`, without its negative entries. */
  readonly rates: readonly (readonly number[])[];
}

const MOST_STATES = 2000;
/** Modes that are over within a lag leave only noise in their eigenvalues, so they are held to this one. */
const FASTEST = 1e-6;

function codesOf({ dihedrals, angleCount }: Run): Float64Array {
  return new Float64Array(dihedrals.length / angleCount).map((_, frame) => {
    let code = 0;
    for (let k = frame * angleCount; k < (frame + 1) * angleCount; k++) {
      // An angle written as exactly 120° must not fall short of its bin through the conversion to radians.
      const bin = Math.floor((1.5 * dihedrals[k]) / Math.PI + 1e-12);
      code = 3 * code + (((bin % 3) + 3) % 3);
    }
    return code;
  });
}

/** `lag` is a number of frames. Refusals are given at `path`. */
export function markovModel(
  runs: readonly Run[],
  lag: number,
  path: JobPath = ['system', 'motion', 'file'],
): MarkovModel {
  const { angleCount } = runs[0];
  if (angleCount === 0)
    throw new JobError(
      path,
      'a Markov model needs dihedral angles: a known label (CYR1 or TOC), or a table with chi1/deg',
    );
  const codes = runs.map(codesOf);
  const visited = [...new Set(codes.flatMap((run) => [...new Set(run)]))].sort((a, b) => a - b);
  const n = visited.length;
  if (n > MOST_STATES)
    throw new JobError(path, `its dihedral angles visit ${n} states, and a Markov model may have ${MOST_STATES}`);
  const indices = new Map(visited.map((code, state) => [code, state]));
  const stateOfFrame = codes.map((run) => Int32Array.from(run, (code) => indices.get(code) ?? 0));

  const [counts, totals] = [new Float64Array(n * n), new Float64Array(n)];
  for (const states of stateOfFrame) {
    for (let frame = lag; frame < states.length; frame++) {
      const [from, to] = [states[frame - lag], states[frame]];
      counts[from * n + to]++;
      counts[to * n + from]++;
      totals[from]++;
      totals[to]++;
    }
  }
  if (totals.includes(0)) {
    const shortest = Math.min(...stateOfFrame.map(({ length }) => length));
    throw new JobError(path, `trajectory too short: a run has ${shortest} frames, and options.markovLag spans ${lag}`);
  }

  // T = D^(−1/2)·S·D^(1/2) for the totals D, and S is symmetric.
  const roots = totals.map(Math.sqrt);
  const symmetric = counts.map((count, at) => count / (roots[Math.floor(at / n)] * roots[at % n]));
  const { values, vectors } = embeddedLinearAlgebra.eigenHermitian(realMatrix(n, n, symmetric));
  const weighted = vectors.data.map((entry, at) => entry * Math.log(Math.max(FASTEST, Math.abs(values[at % n]))));
  const logarithm = embeddedLinearAlgebra.multiply(realMatrix(n, n, weighted), vectors, { b: 'transpose' }).data;
  const all = totals.reduce((sum, total) => sum + total);
  return {
    states: visited.map((code) =>
      Array.from({ length: angleCount }, (_, k) => Math.floor(code / 3 ** (angleCount - 1 - k)) % 3),
    ),
    stateOfFrame,
    population: totals.map((total) => total / all),
    transition: counts.map((count, at) => count / totals[Math.floor(at / n)]),
    timescales: values
      .filter((value) => value > 1e-12 && value < 1 - 1e-12)
      .map((value) => -1 / Math.log(value))
      .reverse(),
    rates: visited.map((_, i) =>
      visited.map((_, j) => (i === j ? 0 : Math.max(0, (logarithm[i * n + j] * roots[j]) / roots[i]))),
    ),
  };
}
