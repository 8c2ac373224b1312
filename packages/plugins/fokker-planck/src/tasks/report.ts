/** Turns estimates into variables, and says where they fall short. */
import type { Uncertain } from '../course.js';
import type { Warn } from '../device/schema.js';
import { largest } from '../vectors.js';
import { followsTrajectories } from './method.js';
import type { Setup } from './setup.js';

const FEWEST_EVENTS = 10;

export function withErrors(estimates: readonly Uncertain[], scale = 1): { values: number[]; error: number[] } {
  return {
    values: estimates.map(({ value }) => scale * value),
    error: estimates.map(({ error }) => Math.abs(scale) * error),
  };
}

function remedy({ method, device }: Setup): string {
  if (method.name === 'grid') return 'refine options.grid and options.timeStep, or use method spectral';
  if (method.basis || method.timeStep) return 'leave out options.basis and options.timeStep';
  const trajectories =
    device.kind === 'macrospin' ? '; if the damping is too small for any affordable basis, use method llg' : '';
  return `that is the limit of rounding or of the largest basis${trajectories}`;
}

/** `errors` are relative, or absolute for numbers of order 1. */
export function warnOfErrors(name: string, errors: readonly number[], setup: Setup, warn: Warn): void {
  const missed = errors.filter((error) => error > setup.method.tolerance);
  if (missed.length === 0 || followsTrajectories(setup.method)) return;
  warn(
    `${name} misses the tolerance at ${missed.length} of ${errors.length} points, with an error of up to ${largest(missed).toPrecision(2)}: ${remedy(setup)}`,
  );
}

/** No value is negative: one below its error is replaced by that bound. */
export function positives(name: string, estimates: readonly Uncertain[], setup: Setup, warn: Warn): Uncertain[] {
  const lost = estimates.filter(({ value, error }) => value < error).length;
  if (lost > 0)
    warn(
      `${name} is below its error at ${lost} of ${estimates.length} points, and that upper bound is given instead: ${remedy(setup)}`,
    );
  warnOfErrors(
    name,
    estimates.map(({ value, error }) => (value > error ? error / value : 0)),
    setup,
    warn,
  );
  return estimates.map(({ value, error }) => {
    const bound = Math.max(error, -value);
    return { value: Math.max(value, bound), error: bound };
  });
}

/** `isStart` marks the points at which nothing has happened yet. */
export function probabilities(
  name: string,
  estimates: readonly Uncertain[],
  setup: Setup,
  warn: Warn,
  isStart: (index: number) => boolean = () => false,
) {
  const { method, device } = setup;
  if (!followsTrajectories(method))
    return withErrors(
      positives(name, estimates, setup, warn).map(({ value, error }) => ({
        value: Math.min(1, value),
        error: Math.min(1, error),
      })),
    );
  const rare = estimates.filter(({ value }, i) => !isStart(i) && value * method.samples < FEWEST_EVENTS - 0.5).length;
  if (rare > 0 && device.thermalField > 0)
    warn(
      `fewer than ${FEWEST_EVENTS} sampled events stand behind ${name} at ${rare} of ${estimates.length} points; raise options.samples, or use method spectral`,
    );
  return withErrors(estimates);
}
