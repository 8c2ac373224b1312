import { JobError, type PrepareContext } from '@spindrift/core';
import { markovPaths, pathModel, readRuns, recordedPaths, type PathModel, type Run } from '@spindrift/epr';
import type { Clock } from './clock.js';
import { stepTensors, type Nucleus } from './radical.js';
import { precession, remainder, zeemanOffset, type Setting } from './setting.js';
import type { NucleusPlan, SignalPlan } from './signal/plan.js';
import { written } from './times.js';

/** The short series hold up to this angle. */
const NARROW_ANGLE = 0.55;
/** The angles of the quadratic terms in one step up to which spin 1 takes them after the rotation, or on both sides. */
const [ONE_SIDED_ANGLE, SPLIT_ANGLE] = [1.5e-3, 0.03];

export async function runsOf({ radical }: Setting, context: PrepareContext): Promise<Run[] | undefined> {
  const { motion, pathOf } = radical;
  return motion.model === 'trajectory' ? await readRuns(motion.keys, pathOf('motion'), context) : undefined;
}

/** The most steps that a window can have. */
export function longestWindow(runs: readonly Run[] | undefined, { windows }: Clock): number {
  return runs && windows
    ? Math.max(...runs.map(({ frames }) => Math.floor(frames.length / 9 / windows.frames)))
    : Infinity;
}

/** Refuses a file that holds no signal of so many steps, and warns of one that holds few. */
export function checkLength(
  { radical }: Setting,
  runs: readonly Run[] | undefined,
  clock: Clock,
  steps: number,
  context: Pick<PrepareContext, 'warn'>,
): void {
  if (!runs || !clock.windows) return;
  const signal = steps * clock.timeStep;
  const lengths = runs.map(({ frames, interval }) => (frames.length / 9) * interval);
  if (steps > longestWindow(runs, clock))
    throw new JobError(
      [...radical.pathOf('motion'), 'file'],
      `trajectory too short: it lasts ${written(Math.max(...lengths))}, and one signal needs ${written(signal)}; try options.reduce: markov`,
    );
  const usable = lengths.filter((length) => length >= signal * (1 - 1e-9));
  if (usable.length < runs.length)
    context.warn(
      `${runs.length - usable.length} of the runs are too short for a signal of ${written(signal)}, and are not used`,
    );
  const total = usable.reduce((sum, length) => sum + length, 0);
  if (total < 10 * signal * (1 - 1e-9))
    context.warn(
      `the trajectory is short: its ${written(total)} hold fewer than ten signals of ${written(signal)} end to end`,
    );
}

function methodOf(nucleus: Nucleus, setting: Setting, timeStep: number): NucleusPlan['method'] {
  const angle = remainder(nucleus, setting) * timeStep;
  if (angle === 0) return { kind: 'rotor' };
  if (nucleus.spin === 1 && angle < SPLIT_ANGLE) return { kind: 'triplet', symmetric: angle > ONE_SIDED_ANGLE };
  const norm = 2 * nucleus.spin * precession(nucleus, setting) * timeStep + 2 * angle;
  let orders = 2;
  for (let term = norm ** 3 / 6; term > 1e-8; term *= norm / (orders + 1)) orders++;
  return { kind: 'multiplet', orders };
}

/** The part of a plan that needs no paths, and so is quick. */
export function spinsOf(setting: Setting, clock: Clock): Pick<SignalPlan, 'nuclei' | 'secondOrder' | 'wide'> {
  const { radical, options, gamma, field } = setting;
  const { timeStep, substeps } = clock;
  const step = timeStep / substeps;
  const fastest = Math.max(zeemanOffset(setting), ...radical.nuclei.map((each) => precession(each, setting) / 2));
  return {
    nuclei: radical.nuclei.map((nucleus) => ({
      states: 2 * nucleus.spin + 1,
      count: nucleus.count,
      quadrupole: nucleus.quadrupole !== undefined,
      zeeman: nucleus.zeeman * timeStep,
      method: methodOf(nucleus, setting, timeStep),
    })),
    secondOrder: options.highField ? undefined : { perGamma: 1 / (gamma * step), perOmega: 1 / (gamma * field * step) },
    wide: fastest * timeStep > NARROW_ANGLE,
  };
}

function pathsOf(setting: Setting, runs: readonly Run[], clock: Clock, steps: number): PathModel {
  const { radical, director, gamma } = setting;
  const { motion } = radical;
  const { timeStep, substeps, windows, markovFrames = 1 } = clock;
  const tensors = stepTensors(radical, gamma, timeStep / substeps);
  if (motion.model !== 'trajectory') return pathModel(motion, director, tensors);
  const inner = windows
    ? recordedPaths(runs, tensors, { ...windows, length: steps, substeps })
    : markovPaths(runs, tensors, markovFrames, [...radical.pathOf('motion'), 'file']);
  return { ...inner, director, tumbling: motion.tumbling };
}

/** For one signal at the field of resonance. */
export function planOf(setting: Setting, runs: readonly Run[] | undefined, clock: Clock, steps: number): SignalPlan {
  const {
    options: { seed },
    precision,
  } = setting;
  return {
    ...spinsOf(setting, clock),
    paths: pathsOf(setting, runs ?? [], clock, steps),
    seed: { seed, ensemble: setting.index },
    precision,
    timeStep: clock.timeStep,
    steps,
    substeps: clock.substeps,
    fields: [setting.field],
    halves: false,
  };
}
