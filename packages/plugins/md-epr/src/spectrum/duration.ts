/** How long signals are, and what is done if that is not long enough. */
import { JobError } from '@spindrift/core';
import { averageSignals, isSampled, type Context } from '../average.js';
import type { SignalPlan } from '../signal/plan.js';
import { broadening, fadingTime, longestCorrelationTime, type Line } from './line.js';

/** Signals that the broadening ends within so many steps are not worth a pilot run. */
const SHORT_STEPS = 2500;
/** The longest that is chosen where there is no broadening. */
const MOST_STEPS = 2 ** 16;
/** A pilot can see this level: its noise is under a quarter of it. */
const [PILOT_SAMPLES, PILOT_LEVEL] = [2048, 0.1];
/** From the time of that level to that of 1e-4, with room for a slower tail. */
const EXTRAPOLATION = 6;
/** The sharpest feature of a slow-motion spectrum has decayed after so many correlation times. */
const CORRELATION_TIMES = 12;
const [LARGEST_TAIL, TAPERED_TAIL] = [0.01, 1e-3];

/** The duration as far as it is known without a run, for estimates. */
export function expectedDuration(line: Line, timeStep: number): number {
  const { duration } = line.options;
  const [fading, settled] = [fadingTime(line), CORRELATION_TIMES * longestCorrelationTime(line.radical.motion)];
  if (duration === undefined && !Number.isFinite(fading) && !Number.isFinite(settled))
    throw new JobError(
      ['experiment', 'linewidth'],
      'is needed, or options.duration: nothing else says when the signal of this motion has decayed',
    );
  const most = Number.isFinite(fading) ? fading : MOST_STEPS * timeStep;
  return duration ?? Math.min(most, Math.max(settled, SHORT_STEPS * timeStep));
}

/** The last step at which the signal is above the pilot's level. */
async function lastSeen(plan: SignalPlan, context: Context): Promise<number> {
  const pilot = { plan, samples: PILOT_SAMPLES, judged: 0, detector: () => () => new Float64Array(0) };
  const { mean } = await averageSignals(pilot, context);
  let step = plan.steps;
  while (step > 0 && Math.hypot(mean[2 * step], mean[2 * step + 1]) < PILOT_LEVEL) step--;
  return step;
}

/** The windows of a file depend on their length, so that changes only in coarse steps as a fit moves. */
function roundSteps(steps: number, room: number): number {
  if (steps > room || !Number.isFinite(room)) return steps;
  const unit = 2 ** Math.max(0, Math.floor(Math.log2(steps)) - 3);
  return Math.min(room, unit * Math.ceil(steps / unit));
}

/** The steps until signal × broadening is below 1e-4. A file has `room` for so many. */
export async function stepsOf(
  line: Line,
  timeStep: number,
  room: number,
  planFor: (steps: number) => SignalPlan,
  context: Context,
): Promise<number> {
  const { duration } = line.options;
  if (duration !== undefined) return Math.max(1, Math.round(duration / timeStep));
  const fading = Math.ceil(fadingTime(line) / timeStep);
  const least = Math.ceil((CORRELATION_TIMES * longestCorrelationTime(line.radical.motion)) / timeStep);
  const most = Number.isFinite(fading) ? roundSteps(fading, room) : MOST_STEPS;
  const limit = Math.min(most, room);
  if (most <= Math.min(SHORT_STEPS, room) || least >= limit) return most;
  for (let steps = Math.min(limit, 512); ; steps = Math.min(limit, 4 * steps)) {
    const plan = planFor(steps);
    if (!isSampled(plan)) return most;
    const seen = await lastSeen(plan, context);
    if (EXTRAPOLATION * seen >= most) return most;
    if (2 * seen < steps || steps === limit) return Math.min(most, Math.max(least, EXTRAPOLATION * (seen + 1)));
  }
}

/** The a of a taper exp(−a·t²/duration²) that the first of these signals needs, or 0. */
export function taperOf(line: Line, { steps, timeStep }: SignalPlan, mean: Float64Array, noise: number): number {
  let tail = 0;
  for (let step = Math.floor(0.9 * steps); step <= steps; step++)
    tail = Math.max(tail, Math.hypot(mean[2 * step], mean[2 * step + 1]) - 3 * noise);
  tail *= broadening(line, steps * timeStep);
  return tail > LARGEST_TAIL ? Math.log(tail / TAPERED_TAIL) : 0;
}

/** The FWHM of the Gaussian that it adds. */
export function taperWidth({ gamma }: Line, { steps, timeStep }: SignalPlan, taper: number): number {
  return Math.sqrt(16 * Math.LN2 * taper) / (gamma * steps * timeStep);
}
