import { defineTask, type Vector } from '@spindrift/core';
import { z } from 'zod';
import { counting, peak, resized, total } from '../arrays.js';
import { highestMultiple, type PeriodicDrive } from '../drive.js';
import { distinctOffsets, mirroredHarmonics, mirrorsOf } from '../mirrors.js';
import { estimateTimeProblem, pick, poseTimeProblem, respond } from '../respond.js';
import { PARTICLE_OUTPUTS, particleOutputs } from '../sample.js';
import { angular, timeOptions, withUnits, type Words } from '../schema.js';
import { PER_HARMONIC } from '../time/fourier.js';
import { length } from '../vectors.js';
import { AXIS, COORDINATES, fieldValues, MAGNETITE } from './outputs.js';

type Grid = Record<'x' | 'y' | 'z', Float64Array>;

function gridSchema(words: Words) {
  const axis = words.axis('field').prefault(0);
  return z.strictObject({ x: axis, y: axis, z: axis });
}

/** x runs fastest. */
function offsetsOf(given: Vector[] | Grid): { count: number; at: (k: number) => Vector; farthest: Vector } {
  if (Array.isArray(given))
    return {
      count: given.length,
      at: (k) => given[k],
      farthest: given.reduce((a, b) => (length(b) > length(a) ? b : a)),
    };
  const { x, y, z } = given;
  const end = (axis: Float64Array): number => (axis.includes(peak(axis)) ? 1 : -1) * peak(axis);
  return {
    count: x.length * y.length * z.length,
    at: (k) => [x[k % x.length], y[Math.floor(k / x.length) % y.length], z[Math.floor(k / x.length / y.length)]],
    farthest: [end(x), end(y), end(z)],
  };
}

const harmonicPart = (description: string) =>
  ({ dims: ['offset', 'harmonic', 'axis'], unit: '1', description }) as const;

export const systemMatrix = defineTask({
  summary: 'The harmonics of m at each offset field, under a drive in up to three dimensions',
  naturalUnits: true,
  input: (words: Words) =>
    withUnits(words, {
      experiment: z.strictObject({
        baseFrequency: words.scalar('frequency', 'positive').optional().describe('f₀, at which the drive repeats'),
        angularFrequency: words.scalar('rate', 'positive').optional().describe('In place of baseFrequency'),
        drive: z
          .array(
            z.strictObject({
              amplitude: words.vector('field'),
              multiple: z.int().min(1).max(100000),
              phase: words.scalar('angle').prefault(0),
            }),
          )
          .min(1)
          .max(1000)
          .describe('B = offset + Σ amplitude·sin(2π·multiple·f₀·t + phase)'),
        offsets: z
          .union([z.array(words.vector('field')).min(1), gridSchema(words)])
          .describe('A list, or a grid in which x runs fastest'),
      }),
      options: z
        .strictObject({
          ...timeOptions(words),
          harmonics: z.int().min(1).max(1e7).optional().describe('By default 30 times the largest multiple'),
        })
        .prefault({}),
    }),
  outputs: {
    offset: { dims: ['offset'], unit: '1', description: 'Counts the offsets' },
    harmonic: COORDINATES.harmonic,
    axis: COORDINATES.axis,
    harmonicReal: harmonicPart('Re c_n'),
    harmonicImag: harmonicPart('Im c_n'),
    offsetVector: { dims: ['offset', 'axis'], unit: 'mT', description: 'The static field' },
    ...PARTICLE_OUTPUTS,
  },
  plots: [{ kind: 'map', x: 'harmonic', y: 'offset', z: 'harmonicImag' }],
  example: {
    system: MAGNETITE,
    experiment: {
      baseFrequency: '10 kHz',
      drive: [
        { amplitude: '4 0 0 mT', multiple: 2 },
        { amplitude: '0 4 0 mT', multiple: 3 },
      ],
      offsets: ['1 2 0 mT'],
    },
    options: { harmonics: 20 },
  },

  prepare(input, context) {
    const { baseFrequency, angularFrequency, drive: tones } = input.experiment;
    const omega = angular(input.system.isNatural, 'baseFrequency', baseFrequency, angularFrequency);
    const { harmonics = 30 * highestMultiple({ tones }) } = input.options;
    context.chose(['options', 'harmonics'], harmonics);
    const offsets = offsetsOf(input.experiment.offsets);
    const hardest: PeriodicDrive = {
      kind: 'periodic',
      omega,
      offset: offsets.farthest,
      tones,
      harmonics,
      wanted: 'harmonics',
    };
    const drive = (k: number): PeriodicDrive => ({ ...hardest, offset: offsets.at(k) });
    return poseTimeProblem(
      input,
      { count: offsets.count, drive, hardest, outputs: PER_HARMONIC * (harmonics + 1) },
      context,
    );
  },

  estimate: (problem) => estimateTimeProblem(problem),

  async run(problem, context) {
    const { sample, hardest, options, outputs } = problem;
    const offsets = counting(problem.count).map((k) => problem.drive(k).offset);
    // Sampled voxels keep their own errors.
    const mirrors = mirrorsOf(sample.species, hardest.tones).slice(0, options.method === 'stochastic' ? 1 : undefined);
    const { distinct, images } = distinctOffsets(offsets, mirrors);
    const drive = (k: number): PeriodicDrive => ({ ...hardest, offset: distinct[k] });
    const solved = await respond({ ...problem, count: distinct.length, drive }, context, (responses) =>
      resized(total(responses), outputs),
    );
    const summaries = images.map(({ source, mirror }) => ({
      ...solved[source],
      values: mirroredHarmonics(solved[source].values, mirror),
    }));
    return {
      offset: counting(offsets.length),
      harmonic: counting(hardest.harmonics + 1),
      axis: AXIS,
      harmonicReal: pick(summaries, 0, outputs / 2, 2),
      harmonicImag: pick(summaries, 1, outputs / 2, 2),
      offsetVector: fieldValues(sample, offsets.flat()),
      ...particleOutputs(sample),
    };
  },
});
