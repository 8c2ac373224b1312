/** The response of one particle, with its expansion and its steps refined until they agree. */
import type { Vector } from '@spindrift/core';
import { fftLength, withWorkspace, type LinearAlgebra } from '@spindrift/numerics';
import { accumulate, difference, peak } from '../arrays.js';
import { between, fieldAt, highestMultiple, intervalsOf, lineOf, peakField, periodOf, swingOf } from '../drive.js';
import type { Drive, PeriodicDrive, TransientDrive } from '../drive.js';
import { equilibriumOf } from '../motion/equilibrium.js';
import { CLOSURE, expansionsFor, grown, motionOf, type Expansion } from '../motion/expansions.js';
import type { Motion, Setting } from '../motion/motion.js';
import type { Outcome } from '../outcome.js';
import { memoryOf, type Particle } from '../particle.js';
import { distance, harmonicsOf, stepError } from './fourier.js';
import { periodicState } from './periodic.js';
import { adaptiveSteps, evenMesh, halved, stepThrough, type Mesh } from './transient.js';

export interface Case<D extends Drive = Drive> {
  readonly particle: Particle;
  /** The easy axis of a fixed particle. */
  readonly axis?: Vector;
  /** In h. */
  readonly drive: D;
  readonly isClosure: boolean;
  readonly tolerance: number;
  readonly basis?: number;
  readonly timeStep?: number;
  readonly linearAlgebra: LinearAlgebra;
}

export interface Resolution {
  readonly expansion: Expansion;
  readonly steps?: number;
  /** What a larger expansion adds, with fewer steps. */
  readonly correction?: { readonly expansion: Expansion; readonly steps: number };
  readonly mesh?: Mesh;
}

/** A period shorter than so many of the particle's longest times is gone through more than once. */
const REPEATING = 40;
const MOST_STEPS_PER_TONE = 8192;
const MOST_FROZEN_STEPS = 4000;

function withMotion<T>(
  { particle, axis, drive, tolerance, linearAlgebra }: Case,
  expansion: Expansion,
  field: Setting['field'],
  work: (motion: Motion, setting: Setting) => T,
): T {
  return withWorkspace((workspace) => {
    const line = lineOf(drive);
    const repeats = drive.kind === 'periodic' && REPEATING * memoryOf(particle) > periodOf(drive);
    const setting = {
      particle,
      field,
      line,
      repeats,
      tolerance: Math.max(1e-13, 1e-5 * tolerance),
      linearAlgebra,
      workspace,
    };
    return work(motionOf(setting, axis, expansion, axis ? peakField(drive) : 0), setting);
  });
}

interface Settled {
  readonly expansion: Expansion;
  /** The one before it, if the two agree. */
  readonly smaller?: Expansion;
  readonly values: Float64Array;
  readonly error: number;
}

/** Climbs the lists of expansions until two agree. */
function settleExpansion(problem: Case, solve: (expansion: Expansion) => Float64Array, lowest?: Expansion): Settled {
  const { particle, axis, drive, tolerance, basis } = problem;
  if (problem.isClosure || particle.model === 'equilibrium')
    return { expansion: CLOSURE, values: solve(CLOSURE), error: 0 };
  if (basis !== undefined) {
    const expansion: Expansion = { kind: 'harmonics', degree: basis };
    const values = solve(expansion);
    return { expansion, values, error: distance(drive, values, solve({ ...expansion, degree: grown(basis) })) };
  }
  // The larger of two expansions is better than their difference by at least this. Jumps make a kink, which is slower.
  const gain = axis ? 10 : 3;
  let best: Settled = { expansion: CLOSURE, values: new Float64Array(0), error: Infinity };
  for (const list of expansionsFor(particle, axis, drive, tolerance)) {
    const start = list.findIndex(({ kind, degree }) => kind === lowest?.kind && degree === lowest.degree);
    let previous: { expansion: Expansion; values: Float64Array } | undefined;
    for (const expansion of list.slice(Math.max(0, start - 1))) {
      const values = solve(expansion);
      const error = previous ? distance(drive, previous.values, values) / gain : Infinity;
      if (error < best.error && peak(values) < 2) best = { expansion, values, error };
      if (best.error <= tolerance) return { ...best, smaller: previous?.expansion };
      previous = { expansion, values };
    }
  }
  // Only the far tail of a distribution gets here. A bounded guess serves, since its whole weight counts as error.
  return best.error < 1 || (axis && best.error < Infinity)
    ? best
    : { expansion: CLOSURE, values: axis ? best.values : solve(CLOSURE), error: 1 };
}

function periodicResponse(problem: Case<PeriodicDrive>, frozen?: Resolution): Outcome<Resolution> {
  const { particle, axis, drive, tolerance, timeStep } = problem;
  const field = (time: number): Vector => fieldAt(drive, time);
  const known = new Map<string, Float64Array>();
  const at = particle.model === 'equilibrium' ? equilibriumOf(particle, lineOf(drive)) : undefined;
  const unsettled = new Set<Float64Array>();
  const sample = (expansion: Expansion, steps: number): ReturnType<typeof periodicState> => {
    if (!at)
      return withMotion(problem, expansion, field, (motion, setting) =>
        periodicState(motion, setting, drive, steps, tolerance),
      );
    const samples = new Float64Array(3 * steps);
    for (let k = 0; k < steps; k++) samples.set(at(field((k / steps) * periodOf(drive))).slice(0, 3), 3 * k);
    return { samples, isPeriodic: true };
  };
  const solve = (expansion: Expansion, steps: number): Float64Array => {
    const key = `${expansion.kind} ${expansion.degree} ${steps}`;
    let values = known.get(key);
    if (values) return values;
    // A fixed particle has no closure to fall back on.
    if (axis && expansion.kind === 'closure' && particle.model === 'immobile') return new Float64Array(0);
    const { samples, isPeriodic } = sample(expansion, steps);
    known.set(key, (values = harmonicsOf(samples)));
    if (!isPeriodic) unsettled.add(values);
    return values;
  };
  /** The errors of the expansion and of the steps are small and add, so only the smaller expansion needs short steps. */
  const corrected = ({ expansion, correction }: Resolution, steps: number): Float64Array => {
    const values = solve(expansion, steps);
    if (!correction) return values;
    const added = difference(solve(correction.expansion, correction.steps), solve(expansion, correction.steps));
    return accumulate(values.slice(), 1, added);
  };
  if (frozen?.steps) return { values: corrected(frozen, frozen.steps), error: 0, resolution: frozen };

  const multiple = highestMultiple(drive);
  const fewest = Math.max(drive.harmonics + 1, multiple * (tolerance > 1e-3 ? 8 : 16));
  const first = fftLength(timeStep ? Math.max(2, periodOf(drive) / timeStep / 2 - 1e-9) : fewest);
  // An equilibrium is cheap, and sharper than any motion. A particle that counts for little is not worth many steps.
  const most = timeStep ? 0 : multiple * MOST_STEPS_PER_TONE * (at ? 8 : tolerance > 1e-3 ? 1 / 16 : 1);
  let settled = settleExpansion(problem, (expansion) => solve(expansion, first));
  let [steps, error, checkedAt] = [first, Infinity, first];
  do {
    const expansion = settled.smaller ?? settled.expansion;
    error = stepError(drive, solve(expansion, steps), solve(expansion, 2 * steps));
    steps *= 2;
    // Steps that were far too long hide what the expansion misses.
    if (error > tolerance || steps <= 4 * checkedAt) continue;
    checkedAt = steps / 4;
    settled = settleExpansion(problem, (other) => solve(other, checkedAt), settled.expansion);
  } while (error > Math.max(tolerance, settled.error) && steps < most);
  const { expansion, smaller } = settled;
  const resolution = { expansion: smaller ?? expansion, steps, correction: smaller && { expansion, steps: checkedAt } };
  const values = corrected(resolution, steps);
  const isSound = peak(values) < 2 && !unsettled.has(solve(resolution.expansion, steps));
  return {
    values: peak(values) < 2 ? values : new Float64Array(0),
    error: isSound ? Math.min(1, Math.max(error, settled.error)) : 1,
    resolution,
  };
}

function transientResponse(problem: Case<TransientDrive>, frozen?: Resolution): Outcome<Resolution> {
  const { particle, drive, tolerance, timeStep } = problem;
  const intervals = intervalsOf(drive);
  const blank = (): Float64Array => new Float64Array(4 * drive.times.length);
  if (particle.model === 'equilibrium') {
    const [at, values] = [equilibriumOf(particle), blank()];
    for (const { to, record } of intervals) if (record !== undefined) values.set(at(to), 4 * record);
    return { values, error: 0, resolution: { expansion: CLOSURE } };
  }

  let mesh = frozen?.mesh ?? (timeStep ? evenMesh(intervals, timeStep) : undefined);
  let [current] = intervals;
  const field = (time: number): Vector => between(current, time / current.duration);
  /** The first sound expansion finds the steps, and the others repeat them. */
  const solve = (expansion: Expansion, given = mesh): Float64Array =>
    withMotion(problem, expansion, field, (motion) => {
      const state = drive.start === 'isotropic' ? motion.isotropic() : motion.equilibrium(drive.fields[0]);
      const [cross, values] = [adaptiveSteps(motion, tolerance), blank()];
      const taken = intervals.map((interval, i) => {
        current = interval;
        if (given) stepThrough(motion, state, interval.duration, given[i]);
        const ends = given?.[i] ?? cross(state, interval.duration);
        if (interval.record !== undefined) values.set(motion.observe(state), 4 * interval.record);
        return ends;
      });
      if (peak(values) < 1.01) mesh ??= taken;
      return values;
    });
  if (frozen?.mesh?.length === intervals.length)
    return { values: solve(frozen.expansion), error: 0, resolution: frozen };
  if (frozen && !timeStep) mesh = undefined;

  const { expansion, values, error } = settleExpansion(problem, solve);
  const ofSteps = mesh && timeStep ? distance(drive, values, solve(expansion, halved(mesh))) : 0;
  const isShort = mesh && mesh.reduce((sum, ends) => sum + 1 + ends.length, 0) <= MOST_FROZEN_STEPS;
  return { values, error: Math.max(error, ofSteps), resolution: { expansion, mesh: isShort ? mesh : undefined } };
}

export function responseOf(problem: Case, frozen?: Resolution): Outcome<Resolution> {
  const { drive } = problem;
  // A weak field gives a small response, which should still have its digits.
  const tolerance = Math.max(1e-12, problem.tolerance * Math.min(1, Math.max(1e-6, swingOf(drive))));
  const outcome =
    drive.kind === 'periodic'
      ? periodicResponse({ ...problem, drive, tolerance }, frozen)
      : transientResponse({ ...problem, drive, tolerance }, frozen);
  return outcome.error > tolerance ? outcome : { ...outcome, error: 0 };
}
