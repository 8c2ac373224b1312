import { GROUPS, type Estimate } from '@spindrift/core';
import { LANES } from '@spindrift/numerics';
import { freeClock } from './clock.js';
import { spinsOf } from './planning.js';
import type { Setting } from './setting.js';
import { operationsPerStep } from './signal/plan.js';

/** What an error of 1 % usually takes. */
const USUAL_SAMPLES = 10_000;
/** The groups of the jackknife, and some copies. */
const SUMS = GROUPS + 8;
/** The transform's grid and tables, for each point of a signal. */
const TRANSFORM_BYTES = 400;
const MOST_BYTES = 3.5e9;

export interface Workload {
  readonly setting: Setting;
  readonly duration: number;
  readonly spacing?: number;
  readonly fields: number;
}

/** A file is not yet read, so it counts as model motion. */
export function estimateSignals(workloads: readonly Workload[], points: number): Estimate {
  const sizes = workloads.map(({ setting, duration, spacing, fields }) => {
    const clock = freeClock(setting, spacing);
    const spins = spinsOf(setting, clock);
    const steps = duration / clock.timeStep + 1;
    const rows = spins.nuclei.reduce(
      (sum, { states, method }) => sum + 400 + (method.kind === 'rotor' ? 0 : 11 * states ** 2),
      0,
    );
    const perStep = operationsPerStep({ ...spins, ...clock, fields: Array<number>(fields).fill(0), nuclearField: 0 });
    return {
      steps,
      bytes: steps * (16 * fields * SUMS + TRANSFORM_BYTES) + 8 * LANES * rows * fields,
      operations: (setting.options.samples ?? USUAL_SAMPLES) * steps * perStep,
    };
  });
  const steps = Math.max(...sizes.map((size) => size.steps));
  return {
    bytes: 1e6 + Math.max(...sizes.map(({ bytes }) => bytes)) + 8 * points * (8 + 2 * workloads.length),
    operations: sizes.reduce((sum, { operations }) => sum + operations, 0),
    mostBytes: MOST_BYTES,
    advice: `a signal has about ${steps.toPrecision(2)} steps; shorten it or the axis, lengthen options.timeStep, or add a linewidth`,
  };
}
