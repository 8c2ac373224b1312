/** The step of a path, and what a whole ensemble costs. */
import { JobError, rotation, type PrepareContext } from '@spindrift/core';
import { longestMotionStep, type Run } from '@spindrift/epr';
import { combination, spreadOf } from '../matrices.js';
import type { Molecule } from '../molecule.js';
import { hamiltonianOf, type Operators } from '../operators.js';
import { signalsAt } from '../tensors.js';
import { rounded, writtenTime } from '../words.js';

/** In rad/s, each the largest over the fields. */
export interface Frequencies {
  /** The largest level spacing of the isotropic Hamiltonian, and of the rest at any orientation. */
  readonly isotropic: number;
  readonly anisotropic: number;
  /** That of H₁, or how fast it turns. */
  readonly drive: number;
}

export interface Clock {
  readonly timeStep: number;
  /** Of a file: so many frames are averaged into a block, which lasts so many steps. */
  readonly frames: number;
  readonly substeps: number;
}

const [USUAL_ANGLE, MOST_ANGLE] = [0.25, 1];
const ORIENTATIONS = 12;
/** Without `samples`, more than about two hours of one core is refused; with them, more than a month. */
const [MOST_OPERATIONS, MOST_ASKED] = [5e13, 2e16];
const MOST_STEPS = 2 ** 30;
/** Rounding errors of single precision add up along a path. */
const MOST_SINGLE_STEPS = 1e6;
export const USUAL_SAMPLES = 2048;

export function frequenciesOf(operators: Operators, fields: readonly number[], drive = 0): Frequencies {
  const ends = [...new Set([Math.min(...fields), Math.max(...fields)])];
  const rests = ends.flatMap((field) =>
    Array.from({ length: ORIENTATIONS }, (_, i) => {
      const signals = signalsAt(operators.channels, rotation([0, Math.acos(i / (ORIENTATIONS - 1)), 2.4 * i]).flat());
      return spreadOf(
        combination([1, -1], [hamiltonianOf(operators, field, signals), hamiltonianOf(operators, field)]),
      );
    }),
  );
  return {
    isotropic: Math.max(...ends.map((field) => spreadOf(hamiltonianOf(operators, field)))),
    anisotropic: Math.max(...rests),
    drive,
  };
}

export function longestStep({ motion, isOrdered }: Molecule, { isotropic, anisotropic, drive }: Frequencies): number {
  const fastest = Math.max(isotropic + (isOrdered ? anisotropic : 0), anisotropic / 2, drive);
  return Math.min(USUAL_ANGLE / fastest, longestMotionStep(motion));
}

export function checkGivenStep(molecule: Molecule, frequencies: Frequencies, context: PrepareContext): void {
  const { options, motion } = molecule;
  if (options.timeStep === undefined) return;
  const needed = longestStep(molecule, frequencies);
  const angle = options.timeStep * Math.max(frequencies.isotropic, frequencies.drive);
  const refuse = (reason: string): never => {
    throw new JobError(['options', 'timeStep'], `${reason}; use ${writtenTime(needed)} or less, or leave timeStep out`);
  };
  if (angle > MOST_ANGLE) refuse(`cannot follow the precession: ω·Δt is ${rounded(angle)}`);
  if (options.timeStep > 4 * longestMotionStep(motion)) refuse('cannot follow the diffusion');
  if (options.timeStep > 1.01 * needed)
    context.warn(`options.timeStep is longer than ${writtenTime(needed)}, so the spectrum of the motion is distorted`);
}

/** `span` is a time that no step should exceed. For model motion it becomes a whole number of steps. */
export function clockOf(
  molecule: Molecule,
  frequencies: Frequencies,
  runs: readonly Run[],
  span: number,
  context: PrepareContext,
): Clock {
  const { options, motion, motionPath } = molecule;
  const longest = longestStep(molecule, frequencies);
  if (runs.length === 0)
    return { timeStep: options.timeStep ?? span / Math.max(1, Math.ceil(span / longest)), frames: 1, substeps: 1 };

  const { interval } = runs[0];
  const angle = interval * frequencies.isotropic;
  const apart = `the frames are ${writtenTime(interval)} apart, and the precession needs ${writtenTime(USUAL_ANGLE / frequencies.isotropic)}`;
  if (angle > MOST_ANGLE)
    throw new JobError([...motionPath, 'file'], `${apart}; save them more often, or use method redfield`);
  if (angle > USUAL_ANGLE) context.warn(`${apart}, so the spectrum of the motion is distorted`);
  if (options.timeStep === undefined) {
    const frames = Math.max(1, Math.floor(Math.min(longest, span) / interval));
    const substeps = Math.max(1, Math.ceil((frames * interval) / longest));
    return { timeStep: (frames * interval) / substeps, frames, substeps };
  }
  const frames = Math.round(options.timeStep / interval);
  if (Math.abs(options.timeStep / interval - frames) > 1e-3 * frames)
    throw new JobError(
      ['options', 'timeStep'],
      `must be a whole number of frames, which are ${writtenTime(interval)} apart`,
    );
  const substeps = Math.max(1, Math.ceil(options.timeStep / longestMotionStep(motion)));
  return { timeStep: (frames * interval) / substeps, frames, substeps };
}

/** Three products of n × n matrices, or a quaternion, and the motion. */
export const operationsPerStep = (states: number): number =>
  500 + (states === 2 ? 60 : 24 * states ** 3 + 60 * states ** 2);

/** Refuses paths that are too long, and gives the most samples that automatic sampling may take. */
export function affordableSamples(
  { states, options, precision }: Molecule,
  steps: number,
  fields: number,
  context: PrepareContext,
): number {
  const each = steps * fields * operationsPerStep(states);
  const all = each * (options.samples ?? USUAL_SAMPLES);
  if (steps > MOST_STEPS || all > (options.samples ? MOST_ASKED : MOST_OPERATIONS))
    throw new JobError(
      ['options', 'method'],
      `each path would take ${steps.toExponential(1)} steps, and all of them ${all.toExponential(1)} operations, since the spins precess much faster than they relax; use method redfield, or give fewer options.samples`,
    );
  if (precision === 'single' && steps > MOST_SINGLE_STEPS)
    context.warn(`paths of ${steps.toExponential(1)} steps gather rounding errors in single precision; use double`);
  return MOST_OPERATIONS / 10 / each;
}
