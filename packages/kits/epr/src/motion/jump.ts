/** Markov jumps among sites. Matrices are row-major, and entry (i, j) of `rates` leads from site i to site j. */
import { JobError, type JobPath, type Orientation, type Vocabulary } from '@spindrift/core';
import { realMatrix, type DenseMatrix } from '@spindrift/numerics';
import { z } from 'zod';

const MOST_SITES = 500;

export interface JumpProcess {
  /** In 1/s, with zeros on the diagonal. */
  readonly rates: Float64Array;
  /** The stationary distribution. */
  readonly populations: Float64Array;
}

export interface JumpMotion extends JumpProcess {
  /** The molecular frame in the macromolecule, at each site. */
  readonly sites: readonly Orientation[];
}

export function jumpKeys(words: Vocabulary) {
  return {
    sites: z.array(words.vector('angle')).min(1).max(MOST_SITES).describe('Euler angles of the molecule at each site'),
    rates: z
      .array(words.axis('rate'))
      .max(MOST_SITES)
      .describe('Rows of rates: entry (i, j) leads from site i to site j, and the diagonal is ignored'),
  };
}

/** The first site that cannot be reached from site 0, or `backwards` cannot reach it; −1 if there is none. */
function firstCutOff(rates: Float64Array, n: number, backwards: boolean): number {
  const reached = new Set([0]);
  for (const i of reached) for (let j = 0; j < n; j++) if (rates[backwards ? j * n + i : i * n + j] > 0) reached.add(j);
  return Array.from({ length: n }).findIndex((_, site) => !reached.has(site));
}

/** By the elimination of Grassmann, Taksar and Heyman (1985), which never subtracts, so rare sites keep their digits. */
function stationary(rates: Float64Array, n: number): Float64Array {
  const k = rates.slice();
  for (let last = n - 1; last > 0; last--) {
    const leaving = k.subarray(last * n, last * n + last).reduce((sum, rate) => sum + rate);
    for (let i = 0; i < last; i++) {
      const share = (k[i * n + last] /= leaving);
      for (let j = 0; j < last; j++) k[i * n + j] += share * k[last * n + j];
    }
  }
  const p = new Float64Array(n);
  p[0] = 1;
  for (let j = 1; j < n; j++) for (let i = 0; i < j; i++) p[j] += p[i] * k[i * n + j];
  const total = p.reduce((sum, value) => sum + value);
  return p.map((value) => value / total);
}

/** From a square matrix of rates, whose diagonal is ignored. Refusals are given at `path`. */
export function jumpProcess(matrix: ArrayLike<number>, path: JobPath): JumpProcess {
  const n = Math.round(Math.sqrt(matrix.length));
  const rates = Float64Array.from(matrix, (rate, at) => (at % (n + 1) === 0 ? 0 : rate));
  const negative = rates.findIndex((rate) => rate < 0);
  if (negative >= 0)
    throw new JobError([...path, Math.floor(negative / n)], `the rate to site ${negative % n} cannot be negative`);
  for (const backwards of [false, true]) {
    const site = firstCutOff(rates, n, backwards);
    const [from, to] = backwards ? [site, 0] : [0, site];
    if (site >= 0)
      throw new JobError(path, `the sites are not all connected: no jumps lead from site ${from} to site ${to}`);
  }
  return { rates, populations: stationary(rates, n) };
}

export function jumpMotion(
  { sites, rates }: z.output<z.ZodObject<ReturnType<typeof jumpKeys>>>,
  path: JobPath,
): JumpMotion {
  const n = sites.length;
  if (rates.length !== n)
    throw new JobError([...path, 'rates'], `needs one row for each of the ${n} sites, but has ${rates.length}`);
  const uneven = rates.findIndex((row) => row.length !== n);
  if (uneven >= 0)
    throw new JobError(
      [...path, 'rates', uneven],
      `needs ${n} rates, one for each site, but has ${rates[uneven].length}`,
    );
  const matrix = rates.flatMap((row) => [...row]);
  return { sites, ...jumpProcess(matrix, [...path, 'rates']) };
}

/** The total rate of leaving each site. */
export function leavingRates({ rates, populations }: JumpProcess): Float64Array {
  const n = populations.length;
  return populations.map((_, i) => rates.subarray(i * n, (i + 1) * n).reduce((sum, rate) => sum + rate));
}

/** Γ_ii = Σ_j k_ij and Γ_ji = −k_ij·√(p_i/p_j). It annihilates √p, and is symmetric under detailed balance. */
export function rateOperator(process: JumpProcess): DenseMatrix {
  const { rates, populations: p } = process;
  const n = p.length;
  const operator = realMatrix(n, n);
  leavingRates(process).forEach((leaving, i) => {
    for (let j = 0; j < n; j++)
      operator.data[j * n + i] = i === j ? leaving : -rates[i * n + j] * Math.sqrt(p[i] / p[j]);
  });
  return operator;
}
