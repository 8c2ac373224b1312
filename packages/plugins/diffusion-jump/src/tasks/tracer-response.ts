import { defineTask } from '@spindrift/core';
import { z } from 'zod';
import { counting, peak, resized, total } from '../arrays.js';
import { sinusoid, type PeriodicDrive } from '../drive.js';
import { estimateTimeProblem, pick, poseTimeProblem, respond } from '../respond.js';
import { PARTICLE_OUTPUTS, particleOutputs } from '../sample.js';
import { angular, pointsOption, timeOptions, withUnits, type Words } from '../schema.js';
import { crossing, Cycle, PER_HARMONIC } from '../time/fourier.js';
import { COORDINATES, fieldUnit, fieldValues, MAGNETITE, measured } from './outputs.js';

/** The full width at half height of dm/dt against sin ωt, while that rises. NaN if the peak is cut off by a turning point. */
function peakWidth(cycle: Cycle): number {
  const scan = cycle.scan(1);
  const [quarter, step] = [scan.length / 4, (2 * Math.PI) / scan.length];
  const at = (k: number): number => scan[(k + scan.length) % scan.length];
  const top = counting(2 * quarter + 1).reduce((best, k) => (at(k - quarter) > at(best) ? k - quarter : best), 0);
  const summit = crossing(
    (phase) => cycle.at(phase - 1e-5, 1) - cycle.at(phase + 1e-5, 1),
    (top - 1) * step,
    (top + 1) * step,
  );
  const half = cycle.at(summit, 1) / 2;
  const [left, right] = [-1, 1].map((side) => {
    let k = top;
    while (Math.abs(k) <= quarter && at(k) > half) k += side;
    return Math.abs(k) > quarter ? NaN : crossing((phase) => cycle.at(phase, 1) - half, k * step, (k - side) * step);
  });
  return Math.sin(right) - Math.sin(left);
}

/** The principal value of the cycle mean of dm/d(sin ωt): −Σ (−1)^((n − 1)/2)·n·Im c_n over odd n. */
function meanSlope({ harmonics }: Cycle): number {
  let sum = 0;
  for (let n = 1; 2 * n < harmonics.length; n += 2) sum -= (n % 4 === 1 ? n : -n) * harmonics[2 * n + 1];
  return sum;
}

export const tracerResponse = defineTask({
  summary: 'The harmonics and the signal of a tracer for magnetic particle imaging',
  naturalUnits: true,
  input: (words: Words) =>
    withUnits(words, {
      experiment: z.strictObject({
        bias: words.axis('field').prefault(0),
        amplitude: words.scalar('field', 'positive').describe('B = bias + amplitude·sin ωt'),
        frequency: words.scalar('frequency', 'positive').optional(),
        angularFrequency: words.scalar('rate', 'positive').optional().describe('In place of frequency'),
      }),
      options: z
        .strictObject({
          ...timeOptions(words),
          harmonics: z.int().min(1).max(100000).default(30),
          points: pointsOption(),
        })
        .prefault({}),
    }),
  outputs: {
    bias: COORDINATES.bias,
    harmonic: COORDINATES.harmonic,
    phase: COORDINATES.phase,
    harmonicReal: { dims: ['bias', 'harmonic'], unit: '1', description: 'Re c_n' },
    harmonicImag: { dims: ['bias', 'harmonic'], unit: '1', description: 'Im c_n' },
    signal: { dims: ['bias', 'phase'], unit: '1/s', description: 'dm/dt' },
    meanResponse: { dims: ['bias'], unit: '1/mT', description: 'The cycle mean of (dm/dt)/(dB/dt)' },
    psfWidth: {
      dims: ['bias'],
      unit: 'mT',
      description: 'The full width at half height of the signal against the rising field',
      mayBeMissing: true,
    },
    ...PARTICLE_OUTPUTS,
  },
  plots: [
    { kind: 'lines', x: 'phase', y: ['signal'] },
    { kind: 'sticks', x: 'harmonic', y: ['harmonicReal', 'harmonicImag'], yLabel: 'Coefficient' },
  ],
  example: { system: MAGNETITE, experiment: { amplitude: '20 mT', frequency: '5 kHz' } },

  prepare(input, context) {
    const { bias, amplitude, frequency, angularFrequency } = input.experiment;
    const { harmonics, points } = input.options;
    const omega = angular(input.system.isNatural, 'frequency', frequency, angularFrequency);
    const driveOf = (offset: number): PeriodicDrive => ({
      ...sinusoid(offset, amplitude, omega),
      harmonics,
      wanted: 'slope',
    });
    const drives = {
      count: bias.length,
      drive: (k: number) => driveOf(bias[k]),
      hardest: driveOf(peak(bias)),
      outputs: points + 2 * harmonics,
    };
    return { ...poseTimeProblem(input, drives, context), bias, amplitude, points };
  },

  estimate: (problem) => estimateTimeProblem(problem),

  async run(problem, context) {
    const { sample, bias, points, options } = problem;
    const count = problem.hardest.harmonics + 1;
    const amplitude = problem.amplitude * fieldUnit(sample);
    const summaries = await respond(problem, context, (responses, { omega }) => {
      // The derivative of a sampled curve is mostly the noise of its high harmonics.
      const cycle = new Cycle(
        total(responses).subarray(0, options.method === 'stochastic' ? PER_HARMONIC * count : undefined),
      );
      const signal = counting(points).map((k) => omega * cycle.at((2 * Math.PI * k) / points, 1));
      return [
        meanSlope(cycle) / amplitude,
        amplitude * peakWidth(cycle),
        ...signal,
        ...resized(cycle.harmonics, 2 * count),
      ];
    });
    const psfWidth = pick(summaries, 1);
    if (psfWidth.values.some(Number.isNaN))
      context.warn(
        'psfWidth is missing where the signal does not fall to half its peak on both sides while the field rises',
      );
    return {
      bias: fieldValues(sample, bias),
      harmonic: counting(count),
      phase: counting(points).map((k) => (360 * k) / points),
      harmonicReal: pick(summaries, 2 + points, count, 2),
      harmonicImag: pick(summaries, 3 + points, count, 2),
      signal: measured(sample, pick(summaries, 2, points)),
      meanResponse: measured(sample, pick(summaries, 0)),
      psfWidth: measured(sample, psfWidth),
      ...particleOutputs(sample),
    };
  },
});
