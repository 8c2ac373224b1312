/**
 * One ensemble of paths, as plain data. H is constant over a step, and linear in these slots: 1, the two components of
 * H₁, and then the eight components of each channel's tensor. A pulse changes X; after it U ← exp(−iHΔt)·U, and each
 * event records tr(O†·U·X·U†) for the observables O.
 */
import { JobError, type SampleBlock } from '@spindrift/core';
import { pathModel, recordedPaths, type PathModel, type PathSeed, type PathStart, type Run } from '@spindrift/epr';
import type { Precision } from '@spindrift/numerics';
import { nested } from '@spindrift/redfield';
import { combination, peakOf, sideOf, type Matrix } from '../matrices.js';
import type { Molecule } from '../molecule.js';
import { atField, type Operators, type SpinVector } from '../operators.js';
import type { FinitePulse } from '../pulse.js';
import { quaternionMatrix, signalsOf, turnSignals, type Channel } from '../tensors.js';
import { writtenTime } from '../words.js';
import type { Clock, Frequencies } from './clock.js';

/** X at the start or, before a finite pulse, ρ_eq. In an ordered sample it follows the director of each path. */
export interface Start {
  readonly constant: Matrix;
  readonly ordered?: { readonly mean: readonly number[]; readonly terms: readonly Matrix[] };
}

export interface Plan {
  readonly paths: PathModel;
  readonly channels: readonly Channel[];
  readonly seed: PathSeed;
  readonly precision: Precision;
  readonly states: number;
  readonly timeStep: number;
  readonly steps: number;
  /** A step is cut into so many pieces, which the series of the exponential can take. */
  readonly pieces: number;
  /** (slot, cell) of each entry in the upper triangle of H·Δt. Those from `firstDrive` on are of H₁. */
  readonly places: Int32Array;
  readonly firstDrive: number;
  /** For each field, (re, im) of each entry. All fields see the same paths. */
  readonly values: readonly Float64Array[];
  /** For each step of a pulse, which are the first steps: the two slots of H₁, and the share of the step that it takes. */
  readonly drive: Float64Array;
  readonly start: Start;
  /** Real matrices: (observable, cell) of each entry, and (value, 0). */
  readonly observed: { readonly count: number; readonly places: Int32Array; readonly values: Float64Array };
  /** Each event is so far into a step. */
  readonly events: { readonly steps: Int32Array; readonly fractions: Float64Array };
}

export interface PathUnit {
  readonly plan: Plan;
  readonly block: SampleBlock;
}

export const FIRST_TENSOR_SLOT = 3;
/** The largest ‖H‖·Δt of a piece, at which a step errs by 2e-9. */
const PIECE_ANGLE = 0.3;

/** Sums come as [field][event][observable][re, im]. */
export const sumsPerField = ({ events, observed }: Plan): number => 2 * events.steps.length * observed.count;

export interface Request {
  readonly molecule: Molecule;
  readonly operators: Operators;
  readonly runs: readonly Run[];
  readonly frequencies: Frequencies;
  readonly clock: Clock;
  readonly ensemble: number;
  readonly fields: readonly number[];
  readonly start: Start;
  readonly observables: readonly Matrix[];
  /** Ascending, from the end of the pulse. */
  readonly times: Float64Array;
  readonly pulse?: FinitePulse & { readonly spin: SpinVector };
}

/** The steps of the longest path that the runs hold. */
export function longestPath(runs: readonly Run[], { frames, substeps }: Clock): number {
  return runs.length === 0
    ? Infinity
    : substeps * Math.max(...runs.map((run) => Math.floor(run.frames.length / 9 / frames)));
}

function pathsOf(
  { molecule: { motion, director, motionPath }, operators, runs, clock }: Request,
  steps: number,
): PathModel {
  const tensors = operators.channels.map(({ tensor }) => nested(tensor));
  if (motion.model !== 'trajectory') return pathModel(motion, director, tensors);
  const longest = longestPath(runs, clock);
  if (steps > longest)
    throw new JobError(
      [...motionPath, 'file'],
      `trajectory too short: it lasts ${writtenTime(longest * clock.timeStep)}, and one path ${writtenTime(steps * clock.timeStep)}; use method redfield, which needs only its correlation functions`,
    );
  const windows = { ...clock, length: Math.ceil(steps / clock.substeps), lag: 1 };
  return { ...recordedPaths(runs, tensors, windows), tumbling: motion.tumbling, director };
}

/** The pulse ends with a step, so its first step is short. Holding H₁ over a step weakens it by a sinc, which is undone. */
function driveOf({ nutation, carrier, duration }: FinitePulse, timeStep: number): Float64Array {
  const steps = Math.max(1, Math.ceil(duration / timeStep - 1e-9));
  const drive = new Float64Array(3 * steps);
  for (let step = 0; step < steps; step++) {
    const end = duration - (steps - 1 - step) * timeStep;
    const length = Math.min(end, timeStep);
    const [phase, half] = [carrier * (end - length / 2), (carrier * length) / 2];
    const size = nutation * (half === 0 ? 1 : half / Math.sin(half));
    drive.set([size * Math.cos(phase), size * Math.sin(phase), length / timeStep], 3 * step);
  }
  return drive;
}

/** The cells that are not zero in all of the matrices. */
function cellsOf(matrices: readonly Matrix[]): number[] {
  const noise = 1e-15 * Math.max(...matrices.map(peakOf));
  const cells = Array.from({ length: matrices[0].length / 2 }, (_, cell) => cell);
  return cells.filter((cell) => matrices.some((matrix) => Math.hypot(matrix[2 * cell], matrix[2 * cell + 1]) > noise));
}

export function planOf(request: Request): Plan {
  const { molecule, operators, frequencies, clock, fields, start, observables, times, pulse } = request;
  const { timeStep } = clock;
  const n = sideOf(start.constant);
  const slots = [
    0,
    ...signalsOf(operators.channels).map(({ channel, component }) => FIRST_TENSOR_SLOT + 8 * channel + component),
  ];
  const entriesOf = (slot: number, matrices: readonly Matrix[]) =>
    cellsOf(matrices).flatMap((cell) => (cell % n >= Math.floor(cell / n) ? [{ slot, cell, matrices }] : []));
  const own = [operators.isotropic, ...operators.terms].flatMap((term, p) =>
    entriesOf(
      slots[p],
      fields.map((field) => atField(term, field)),
    ),
  );
  const entries = [
    ...own,
    ...(pulse?.spin.slice(0, 2).flatMap((s, i) =>
      entriesOf(
        1 + i,
        fields.map(() => s),
      ),
    ) ?? []),
  ];
  const detected = observables.flatMap((matrix, k) =>
    cellsOf([matrix]).map((cell) => ({ k, cell, value: matrix[2 * cell] })),
  );

  const drive = pulse ? driveOf(pulse, timeStep) : new Float64Array(0);
  const whole = Int32Array.from(times, (time) => Math.floor(time / timeStep + 1e-6));
  const fractions = times.map((time, i) => time / timeStep - whole[i]).map((rest) => (rest < 1e-6 ? 0 : rest));
  const events = { steps: whole.map((step) => step + drive.length / 3), fractions };
  const steps = events.steps[times.length - 1] + 1;
  // Levels of a traceless H lie within 0.6 of their spread from zero, unless one stands apart; the series has room for that.
  const angle = 0.6 * timeStep * (frequencies.isotropic + frequencies.anisotropic + frequencies.drive);
  return {
    paths: pathsOf(request, steps),
    channels: operators.channels,
    seed: { seed: molecule.options.seed, ensemble: request.ensemble },
    precision: molecule.precision,
    states: n,
    timeStep,
    steps,
    pieces: Math.max(1, Math.ceil(angle / PIECE_ANGLE)),
    places: Int32Array.from(entries.flatMap(({ slot, cell }) => [slot, cell])),
    firstDrive: own.length,
    values: fields.map((_, node) =>
      Float64Array.from(
        entries.flatMap(({ cell, matrices }) => [0, 1].map((part) => timeStep * matrices[node][2 * cell + part])),
      ),
    ),
    drive,
    start,
    observed: {
      count: observables.length,
      places: Int32Array.from(detected.flatMap(({ k, cell }) => [k, cell])),
      values: Float64Array.from(detected.flatMap(({ value }) => [value, 0])),
    },
    events,
  };
}

export function startOf({ start: { constant, ordered }, channels }: Plan, { outer }: PathStart): Matrix {
  if (!ordered) return constant;
  return combination(
    [1, ...turnSignals(channels, quaternionMatrix(outer), ordered.mean)],
    [constant, ...ordered.terms],
  );
}

/** Paths from one short run are not independent, and their error does not show it. */
export function warnIfShort(
  { steps }: Plan,
  runs: readonly Run[],
  clock: Clock,
  warn: (message: string) => void,
): void {
  const held = runs.reduce((sum, run) => sum + longestPath([run], clock), 0) / steps;
  if (runs.length > 0 && held < 10)
    warn(
      `the trajectory is short: it holds only ${held.toFixed(1)} paths end to end, and the errors leave out its own sampling error`,
    );
}
