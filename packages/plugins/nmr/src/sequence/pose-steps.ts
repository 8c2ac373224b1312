/** Checks the steps of a job, and turns them into plain data. */
import { JobError, type JobPath, type PrepareContext } from '@spindrift/core';
import { channelOf, decoupledOf, type Sample } from '../system/sample.js';
import type { StepKeys } from './schema.js';
import { readShape, type Shape } from './shape-file.js';
import type { Pulse, Step } from './step.js';

type Keys = StepKeys<number>;

/** The first key of each list says what the step is. */
const KINDS = [
  ['pulse', 'flip', 'amplitude', 'phase', 'duration', 'shape', 'quadrature', 'gradient', 'alternate', 'decouple'],
  ['gradient', 'duration', 'shape', 'alternate', 'decouple'],
  ['delay', 'decouple'],
  ['select'],
  ['repeat', 'steps', 'decouple'],
  ['evolve', 'decouple'],
] as const;

interface Place {
  readonly path: JobPath;
  readonly sample: Sample;
  readonly context: PrepareContext;
  readonly isPlane: boolean;
  /** By the loops around. */
  readonly decoupled: readonly number[];
}

async function shapeOf({ shape = 'rectangle' }: Keys, { path: step, context }: Place): Promise<Shape> {
  const path = [...step, 'shape'];
  if (shape === 'rectangle') return { amplitude: [1], phase: [0] };
  if (shape === 'sine')
    throw new JobError(path, 'sine is a shape of gradients; a pulse takes {amplitude, phase} or {file}');
  const { amplitude, phase, file } = shape;
  if (file !== undefined) {
    if (amplitude || phase !== undefined) throw new JobError(path, 'give file, or amplitude and phase, not both');
    return readShape(file, context).catch((error: unknown) => {
      throw error instanceof JobError ? new JobError([...path, 'file'], error.reason) : error;
    });
  }
  if (!amplitude) throw new JobError([...path, 'amplitude'], 'is missing; give a list of numbers, or a file');
  const phases = [phase ?? amplitude.map(() => 0)].flat();
  if (phases.length !== amplitude.length)
    throw new JobError(
      [...path, 'phase'],
      `needs ${amplitude.length} entries, as amplitude has, but has ${phases.length}`,
    );
  return { amplitude, phase: phases };
}

async function pulseOf(keys: Keys, place: Place): Promise<Pulse> {
  const { flip, amplitude, duration = 0, gradient = 0, quadrature = false, alternate = false } = keys;
  const at = (key: string): JobPath => [...place.path, key];
  const isotopes = [...new Set([keys.pulse ?? []].flat())].map((name) => channelOf(place.sample, name, at('pulse')));
  if (isotopes.length === 0) throw new JobError(at('pulse'), 'needs an isotope, such as 1H');
  if (flip !== undefined && amplitude !== undefined)
    throw new JobError(at('amplitude'), 'give flip or amplitude, not both');
  if (flip === undefined && amplitude === undefined)
    throw new JobError(at('flip'), 'is missing; give an angle such as "90 deg", or amplitude and duration');
  const timed = (['shape', 'gradient', 'amplitude'] as const).find((key) => keys[key] !== undefined);
  if (timed && keys.duration === undefined)
    throw new JobError(at(timed), 'needs a duration; a pulse without one is ideal');
  if (alternate && keys.gradient === undefined)
    throw new JobError(at('alternate'), 'marks a gradient, but this pulse has none');

  const shape = await shapeOf(keys, place);
  const heights = Array.from(shape.amplitude);
  const peak = heights.reduce((most, height) => Math.max(most, Math.abs(height)), 0);
  if (peak === 0) throw new JobError(at('shape'), 'has no amplitude other than zero');
  const sumOf = (part: (angle: number) => number): number =>
    heights.reduce((sum, height, i) => sum + height * part(shape.phase[i]), 0);
  const mean = Math.hypot(sumOf(Math.cos), sumOf(Math.sin)) / (peak * heights.length);
  if (flip !== undefined && mean < 1e-9)
    throw new JobError(at('flip'), 'means nothing for a shape whose mean is zero; give amplitude');
  const strongest = amplitude ?? (flip ?? 0) / (mean * duration);
  return {
    kind: 'pulse',
    isotopes,
    phases: [keys.phase ?? 0].flat(),
    quadrature,
    flip: flip ?? strongest * mean * duration,
    duration,
    segments: duration > 0 ? heights.map((height, i) => [(strongest * height) / peak, shape.phase[i]]) : [],
    area: gradient * duration,
    alternate,
    decoupled: place.decoupled,
  };
}

async function stepOf(keys: Keys, outer: Place): Promise<Step> {
  const at = (...more: string[]): JobPath => [...outer.path, ...more];
  const allowed = KINDS.find(([kind]) => keys[kind] !== undefined);
  if (!allowed)
    throw new JobError(outer.path, 'a step needs one of the keys pulse, delay, gradient, select, repeat or evolve');
  const stray = (Object.keys(keys) as (keyof Keys)[]).find(
    (key) => keys[key] !== undefined && !allowed.some((own) => own === key),
  );
  if (stray) throw new JobError(at(stray), `is not a key of a ${allowed[0]} step, which takes ${allowed.join(', ')}`);
  const decoupled = [
    ...new Set([...outer.decoupled, ...decoupledOf(outer.sample, keys.decouple, at('decouple'))]),
  ].sort((a, b) => a - b);
  const place = { ...outer, decoupled };
  switch (allowed[0]) {
    case 'pulse':
      return pulseOf(keys, place);
    case 'delay':
      return { kind: 'delay', duration: keys.delay ?? 0, area: 0, alternate: false, decoupled };
    case 'gradient': {
      const { gradient = 0, duration, shape = 'rectangle', alternate = false } = keys;
      if (duration === undefined) throw new JobError(at('duration'), 'is missing; give a time such as "1 ms"');
      if (typeof shape !== 'string') throw new JobError(at('shape'), 'a gradient is a rectangle or a sine');
      return {
        kind: 'delay',
        duration,
        area: gradient * duration * (shape === 'sine' ? 2 / Math.PI : 1),
        shape,
        alternate,
        decoupled,
      };
    }
    case 'select':
      return {
        kind: 'select',
        orders: Object.entries(keys.select ?? {}).map(([name, kept]) => [
          channelOf(outer.sample, name, at('select', name)),
          [kept].flat(),
        ]),
      };
    case 'repeat':
      if (!keys.steps) throw new JobError(at('steps'), 'is missing; give the list of steps to repeat');
      return {
        kind: 'repeat',
        count: keys.repeat ?? 0,
        steps: await poseSteps(keys.steps, { ...place, path: at('steps') }),
      };
    case 'evolve':
      if (!outer.isPlane) throw new JobError(at('evolve'), 'needs the task sequence-2d; in one dimension use delay');
      return { kind: 'evolve', fraction: keys.evolve ?? 1, decoupled };
  }
}

export async function poseSteps(list: readonly Keys[], place: Place): Promise<Step[]> {
  const steps: Step[] = [];
  for (const [i, keys] of list.entries()) steps.push(await stepOf(keys, { ...place, path: [...place.path, i] }));
  return steps;
}
