/**
 * Diffusion in a potential, without sampling. The symmetrised operator is Γ = Σ R_i·A_i†A_i with A_i = ∂_i − (∂_iW)/2,
 * and C_pq(τ) = ⟨δf_p√P|exp(−Γτ)|δf_q√P⟩. One Lanczos run from each signal gives the modes that it contains.
 */
import { rotation } from '@spindrift/core';
import type { BrownianMotion } from '@spindrift/epr';
import {
  addScaled,
  bodyDerivative,
  collectTerms,
  complex,
  dot,
  embeddedLinearAlgebra,
  gaussLegendre,
} from '@spindrift/numerics';
import { norm, polar, realMatrix, scale, wignerSmallD, withWorkspace } from '@spindrift/numerics';
import type { LinearOperator, WignerSeries } from '@spindrift/numerics';
import { overlap, times, transposed } from '@spindrift/redfield';
import { peakOf } from '../matrices.js';
import { signalsAt, signalsOf, type Channel } from '../tensors.js';
import { laplace, type Correlation, type Mode } from './correlation.js';
import { WignerSpace } from './wigner-space.js';

const TOLERANCE = 1e-5;
const [MOST_RANK, MOST_STATES] = [100, 60_000];

/** Each signal as a function of the orientation of the diffusion frame, by a quadrature that is exact at rank 2. */
function signalSeries({ frame }: BrownianMotion, channels: readonly Channel[]): WignerSeries[] {
  const back = transposed(rotation(frame).flat());
  const { nodes, weights } = gaussLegendre(3);
  const angles = [0, 1, 2, 3, 4].map((i) => 0.4 * Math.PI * i);
  const points = nodes.map(Math.acos).flatMap((beta, ring) =>
    angles.flatMap((alpha) =>
      angles.map((gamma) => ({
        alpha,
        gamma,
        ring,
        signals: signalsAt(channels, times(rotation([alpha, beta, gamma]).flat(), back)),
      })),
    ),
  );
  return signalsOf(channels).map(({ rank: L }, p) => {
    const orders = Array.from({ length: 2 * L + 1 }, (_, i) => i - L);
    const terms = orders.flatMap((M) =>
      orders.flatMap((K) => {
        const factors = nodes.map(
          (node, ring) => ((2 * L + 1) * weights[ring] * wignerSmallD(L, M, K, Math.acos(node))) / 50,
        );
        return points.map(({ alpha, gamma, ring, signals }) => ({
          L,
          M,
          K,
          ...polar(factors[ring] * signals[p], M * alpha + K * gamma),
        }));
      }),
    );
    return collectTerms(terms, 1e-12);
  });
}

function multiplier(space: WignerSpace, series: WignerSeries): LinearOperator {
  const builder = space.builder();
  space.multiplication(series, (row, column, re, im) => builder.add(row, column, re, im));
  return space.operator(builder);
}

/** exp(W/2), of norm 1, by Taylor steps with exponents of at most 1. */
function rootPopulation(space: WignerSpace, potential: WignerSeries): Float64Array {
  const [root, term, next] = [space.vector([{ L: 0, M: 0, K: 0, re: 1, im: 0 }]), space.vector(), space.vector()];
  const energy = multiplier(space, potential);
  const steps = Math.ceil(potential.reduce((sum, { re, im }) => sum + Math.hypot(re, im), 0) / 2);
  for (let step = 0; step < steps; step++) {
    term.set(root);
    for (let order = 1; order <= 16; order++) {
      energy.apply(term, next);
      scale(term, complex(0.5 / steps / order), next);
      addScaled(root, complex(1), term);
    }
    scale(root, complex(1 / norm(root)), root);
  }
  return root;
}

/** Γ on the states up to `rank`. The space reaches further, so that no A_i is cut. `root` is lifted from rate 0. */
function diffusionOperator(
  space: WignerSpace,
  { rates, potential }: BrownianMotion,
  kept: number,
  root: Float64Array,
): LinearOperator {
  const factors = rates.map((rate, axis) => {
    const [forward, backward] = [space.builder(), space.builder()];
    const add =
      (weight: number) =>
      (row: number, column: number, re: number, im: number): void => {
        if (column >= kept) return;
        forward.add(row, column, weight * re, weight * im);
        backward.add(column, row, weight * re, -weight * im);
      };
    space.derivative(axis, add(1));
    space.multiplication(bodyDerivative(potential, axis), add(-0.5));
    return { rate, forward: space.operator(forward), backward: space.operator(backward) };
  });
  const [slope, part, lift] = [space.vector(), space.vector(), 6 * Math.max(...rates)];
  return {
    dimension: space.states.length,
    apply(x, y) {
      const { re, im } = dot(root, x);
      scale(y, complex(lift * re, lift * im), root);
      for (const { rate, forward, backward } of factors) {
        forward.apply(x, slope);
        backward.apply(slope, part);
        addScaled(y, complex(rate), part);
      }
    },
  };
}

/** Runs until the residual of Γ·x = start is small. Functions of Γ need no orthogonal vectors (Druskin et al. 1998). */
function modesOf(
  space: WignerSpace,
  operator: LinearOperator,
  starts: readonly Float64Array[],
  column: number,
): Mode[] {
  const size = norm(starts[column]);
  if (size < 1e-10) return [];
  let [before, current, next] = [space.vector(), space.vector(), space.vector()];
  scale(current, complex(1 / size), starts[column]);
  const levels: { alpha: number; beta: number; overlaps: number[] }[] = [];
  for (let residual = 1, pivot = 1, beta = 0; residual > 1e-7 && levels.length < 600;) {
    operator.apply(current, next);
    addScaled(next, complex(-beta), before);
    const alpha = dot(current, next).re;
    addScaled(next, complex(-alpha), current);
    pivot = alpha - beta ** 2 / pivot;
    beta = norm(next);
    residual *= beta / Math.abs(pivot);
    levels.push({ alpha, beta, overlaps: starts.map((start) => dot(start, current).re) });
    scale(next, complex(1 / beta), next);
    [before, current, next] = [current, next, before];
  }
  const count = levels.length;
  const tridiagonal = realMatrix(count, count);
  levels.forEach(({ alpha, beta }, j) => {
    tridiagonal.data[j * (count + 1)] = alpha;
    if (j + 1 < count) tridiagonal.data[j * (count + 1) + 1] = tridiagonal.data[j * (count + 1) + count] = beta;
  });
  const { values, vectors } = embeddedLinearAlgebra.eigenHermitian(tridiagonal);
  const overlaps = realMatrix(count, starts.length, Float64Array.from(levels.flatMap((level) => level.overlaps)));
  const shares = embeddedLinearAlgebra.multiply(vectors, overlaps, { a: 'transpose' }).data;
  return Array.from(values, (rate, n) => {
    const weights = shares
      .slice(n * starts.length, (n + 1) * starts.length)
      .map((share) => size * vectors.data[n] * share);
    return { column, rate, weights };
  }).filter(({ rate, weights }) => peakOf(weights) > 1e-13 * Math.min(1, rate / values[count - 1]));
}

const potentialRank = ({ potential }: BrownianMotion): number => Math.max(0, ...potential.map(({ L }) => L));
export const isAxial = ({ potential }: BrownianMotion): boolean => potential.every(({ M }) => M === 0);

function correlationAt(motion: BrownianMotion, series: readonly WignerSeries[], rank: number): Correlation {
  return withWorkspace((workspace) => {
    const space = new WignerSpace(rank + potentialRank(motion), isAxial(motion) ? 2 : Infinity, workspace);
    const kept = space.states.filter(({ L }) => L <= rank).length;
    const root = rootPopulation(space, motion.potential).fill(0, 2 * kept);
    scale(root, complex(1 / norm(root)), root);
    const starts = series.map(() => space.vector());
    const mean = starts.map((start, p) => {
      multiplier(space, series[p]).apply(root, start);
      const { re } = dot(root, start.fill(0, 2 * kept));
      addScaled(start, complex(-re), root);
      return re;
    });
    const operator = diffusionOperator(space, motion, kept, root);
    const modes = starts.flatMap((_, column) => modesOf(space, operator, starts, column));
    const covariance = Float64Array.from(starts.flatMap((a) => starts.map((b) => overlap(a, b))));
    const slowest = Math.min(...modes.filter(({ column, weights }) => weights[column] > 1e-6).map(({ rate }) => rate));
    return { kind: 'modes', modes, mean, covariance, slowest };
  });
}

/** Grows the basis until the spectral densities at zero frequency settle, unless its `rank` is given. */
export function diffusionCorrelation(
  motion: BrownianMotion,
  channels: readonly Channel[],
  rank: number | undefined,
  warn: (message: string) => void,
): { correlation: Correlation; rank: number } {
  const series = signalSeries(motion, channels);
  if (motion.potential.length === 0) rank = 2;
  if (rank !== undefined) return { correlation: correlationAt(motion, series, rank), rank };
  let before: Float64Array | undefined;
  for (rank = 6 + 2 * potentialRank(motion); ;) {
    const correlation = correlationAt(motion, series, rank);
    const density = laplace(correlation, complex(0));
    const change = peakOf(density.map((value, i) => value - (before?.[i] ?? 0))) / peakOf(density);
    if (!(change > TOLERANCE)) return { correlation, rank };
    const next: number = rank + Math.max(4, potentialRank(motion), 2 * Math.round(rank / 8));
    if (next > MOST_RANK || (isAxial(motion) ? 5 * next ** 2 : (4 / 3) * next ** 3) > MOST_STATES) {
      warn(
        `not converged in the basis of orientations at L = ${rank}: the potential is too steep, and rates changed by ${change.toPrecision(2)} of their size`,
      );
      return { correlation, rank };
    }
    [before, rank] = [density, next];
  }
}
