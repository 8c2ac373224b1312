/** Where the two manifolds, and the nuclei in them, stop being independent. */
import { JobError, type PrepareContext } from '@spindrift/core';
import { leavingRates, type AnyMotion } from '@spindrift/epr';
import { freeClock, refuseAliasing } from './clock.js';
import { shifted, sizeOf } from './radical.js';
import type { Setting } from './setting.js';

/** Substeps or jumps in one step of the spins. Single precision no longer resolves the stays of many more. */
const MOST_MOVES = 1e4;

function shortestCorrelationTime(motion: AnyMotion): number {
  const sum = (rates: readonly number[] = []): number => 2 * rates.reduce((all, rate) => all + rate, 0);
  const own =
    motion.model === 'brownian' ? sum(motion.rates) : motion.model === 'jump' ? Math.max(...leavingRates(motion)) : 0;
  return 1 / (own + sum(motion.tumbling));
}

/** `width` is the broadening, in rad/s. */
export function checkSetting(setting: Setting, width: number, context: Pick<PrepareContext, 'warn'>): void {
  const { radical, options, gamma, field } = setting;
  const { motion, nuclei, extent } = radical;
  const omega = gamma * field;
  refuseAliasing(setting);
  const { timeStep, substeps } = freeClock(setting);
  if (Math.max(substeps, timeStep / shortestCorrelationTime(motion)) > MOST_MOVES)
    throw new JobError(
      radical.pathOf('motion'),
      `is too fast to follow: it takes over ${MOST_MOVES} moves in each step of the spins; use the solver sle`,
    );
  if (options.reduce === 'markov' && motion.model !== 'trajectory')
    context.warn(`options.reduce applies only to a trajectory, and is ignored for ${motion.model} motion`);
  if (options.highField) return;

  const sizes = nuclei.map(({ spin, hyperfine }) => spin * sizeOf(hyperfine));
  const mixing = (sizeOf(shifted(radical.zeeman, extent.gamma)) * field + Math.max(0, ...sizes)) / omega;
  if (mixing > 1)
    throw new JobError(
      ['experiment'],
      'the field is too low: the couplings exceed the Zeeman term; use the solver bwart or sle',
    );
  // A shift of third order is about mixing³·ω/4.
  if (mixing > 0.05 && (mixing ** 3 * omega) / 4 > 0.02 * width)
    context.warn(
      `the couplings are ${(100 * mixing).toPrecision(2)} % of the Zeeman term, and shifts beyond second order are left out; check with the solver sle or bwart`,
    );
  const product = omega * shortestCorrelationTime(motion);
  if (product < 10 && extent.zeeman.anisotropy + extent.couplings.anisotropy > 0)
    context.warn(
      `ω₀τ is ${product.toPrecision(2)}, and below 10 lifetime broadening matters, which is left out; use the solver bwart or sle`,
    );
  const [first, second = 0] = nuclei
    .flatMap(({ count }, i) => (count > 1 ? [sizes[i], sizes[i]] : [sizes[i]]))
    .sort((a, b) => b - a);
  if (width > 0 && second > first / 2 && (first * second) / omega > 0.2 * width)
    context.warn(
      'second-order splittings between similar nuclei are left out, and are not far below the linewidth; check with the solver sle',
    );
}
