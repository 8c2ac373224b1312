/** The steps of the spins and of the motion. */
import { JobError, type PrepareContext } from '@spindrift/core';
import { leavingRates, longestMotionStep, type Run } from '@spindrift/epr';
import { fastestFrequency, type Setting } from './setting.js';
import { isMultiple, markovFrames, roundedDown, wholeNumber, written } from './times.js';

export interface Clock {
  readonly timeStep: number;
  readonly substeps: number;
  /** For the windows of a file: the frames in a step, and the steps from one window to the next. */
  readonly windows?: { readonly frames: number; readonly lag: number };
  /** For a file that is reduced to jumps. */
  readonly markovFrames?: number;
}

const PATH = ['options', 'timeStep'];
/** For an isotropic system without nuclei, which any step would do for. */
const LONGEST_STEP = 1e-7;

/** Δω·Δt ≤ 0.5, and the axis stays well within ±π/Δt. */
function neededStep(setting: Setting): number {
  return Math.min(0.5 / fastestFrequency(setting), 2 / setting.axisReach, LONGEST_STEP);
}

function aliasingStep(setting: Setting): number {
  return Math.PI / Math.max(fastestFrequency(setting), setting.axisReach);
}

export function refuseAliasing(setting: Setting): void {
  const { timeStep = 0 } = setting.options;
  if (timeStep > aliasingStep(setting))
    throw new JobError(
      PATH,
      `${written(timeStep)} aliases the axis or the lines, which must lie within ±π/timeStep; use at most ${written(roundedDown(neededStep(setting)))}, or leave it out`,
    );
}

function substepsOf({ radical: { motion }, options, gamma, field }: Setting, timeStep: number): number {
  let longest = longestMotionStep(motion);
  if (motion.model === 'jump' && !options.highField) {
    // Second-order shifts are quadratic in the tensors, so these may be averaged only over a Larmor period.
    const rate = leavingRates(motion).reduce((sum, leaving, i) => sum + leaving * motion.populations[i], 0);
    longest = Math.min(longest, Math.max(0.2 / rate, 2 / (gamma * field)));
  }
  return Math.max(1, Math.ceil(timeStep / longest - 1e-9));
}

/** For motion that allows any step. `spacing`, if given, must be a whole number of steps. */
export function freeClock(setting: Setting, spacing?: number): Clock {
  const needed = neededStep(setting);
  const timeStep = setting.options.timeStep ?? (spacing ? spacing / Math.ceil(spacing / needed) : roundedDown(needed));
  return { timeStep, substeps: substepsOf(setting, timeStep) };
}

function framesPerStep(setting: Setting, interval: number, spacing?: number): number {
  const { timeStep } = setting.options;
  if (timeStep !== undefined) return wholeNumber(timeStep, 0, interval, 'frames', PATH);
  if (spacing && !isMultiple(spacing, interval))
    throw new JobError(
      ['experiment', 'time'],
      `must hold multiples of the time between frames, ${written(interval, 6)}`,
    );
  const longest = Math.min(neededStep(setting), longestMotionStep(setting.radical.motion));
  let frames = Math.max(1, Math.floor(longest / interval + 1e-9));
  while (spacing && Math.round(spacing / interval) % frames !== 0) frames--;
  return frames;
}

/** In a fit, `frozen` keeps all counts, while the times of a file follow its `timeScale`. */
export function clockOf(
  setting: Setting,
  runs: readonly Run[] | undefined,
  { spacing, frozen }: { spacing?: number; frozen?: Clock },
  context: Pick<PrepareContext, 'warn'>,
): Clock {
  const { options, radical } = setting;
  if (!runs) return frozen ?? freeClock(setting, spacing);
  const [{ interval }] = runs;
  if (options.reduce === 'markov')
    return frozen ?? { ...freeClock(setting, spacing), markovFrames: markovFrames(options.markovLag, interval) };
  if (frozen?.windows) return { ...frozen, timeStep: frozen.windows.frames * interval };

  const needed = written(roundedDown(neededStep(setting)));
  const coarse = `frames are ${written(interval)} apart, and the spins need a step of ${needed}`;
  if (interval > aliasingStep(setting))
    throw new JobError(
      [...radical.pathOf('motion'), 'file'],
      `${coarse}: the lines or the axis would be aliased; save frames more often, or set options.reduce: markov`,
    );
  if (interval > neededStep(setting)) context.warn(`${coarse}; motion between the frames is missed`);
  const frames = framesPerStep(setting, interval, spacing);
  const timeStep = frames * interval;
  const lag = wholeNumber(options.lag, 2e-9, timeStep, 'steps', ['options', 'lag']);
  return { timeStep, substeps: substepsOf(setting, timeStep), windows: { frames, lag } };
}
