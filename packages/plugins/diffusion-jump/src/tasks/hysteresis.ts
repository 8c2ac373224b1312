import { defineTask } from '@spindrift/core';
import { z } from 'zod';
import { counting, peak, total } from '../arrays.js';
import { sinusoid, type PeriodicDrive } from '../drive.js';
import { MU0 } from '../particle.js';
import { estimateTimeProblem, pick, poseTimeProblem, respond } from '../respond.js';
import { PARTICLE_OUTPUTS, particleOutputs, type Sample } from '../sample.js';
import { angular, frequencyAxis, pointsOption, timeOptions, withUnits, type Words } from '../schema.js';
import { crossing, Cycle } from '../time/fourier.js';
import { COORDINATES, fieldUnit, fieldValues, frequencyValues, MAGNETITE, measured } from './outputs.js';

/** The phase at which m rises through zero, or NaN. */
function risingPhase(cycle: Cycle): number {
  const scan = cycle.scan(0);
  const step = (2 * Math.PI) / scan.length;
  const k = scan.findIndex((value, at) => value < 0 && scan[(at + 1) % scan.length] >= 0);
  return k < 0 ? NaN : crossing((phase) => cycle.at(phase), k * step, (k + 1) * step);
}

/** Loop area, SAR, ILP, remanence and coercivity, then the loop. */
function summarise(sample: Sample, points: number, responses: Float64Array[], drive: PeriodicDrive): number[] {
  const [bias, amplitude, frequency] = [drive.offset[2], drive.tones[0].amplitude[2], drive.omega / (2 * Math.PI)];
  let [area, wattsPerKilogram] = [0, 0];
  sample.species.forEach(({ saturationMagnetization, density }, k) => {
    // ∮B dm = −π·amplitude·Re c₁
    const own = -Math.PI * amplitude * saturationMagnetization * (new Cycle(responses[k]).harmonics.at(2) ?? 0);
    area += own;
    wattsPerKilogram += (frequency * own) / density;
  });
  const cycle = new Cycle(total(responses));
  return [
    area,
    wattsPerKilogram / 1e3,
    (1e9 * wattsPerKilogram) / (frequency * (amplitude / MU0) ** 2),
    -cycle.at(0),
    fieldUnit(sample) * (bias + amplitude * Math.sin(risingPhase(cycle))),
    ...counting(points).map((k) => cycle.at((2 * Math.PI * k) / points)),
  ];
}

const overMap = (unit: string, description: string) =>
  ({ dims: ['frequency', 'amplitude'], unit, description }) as const;

export const hysteresis = defineTask({
  summary: 'Loops and heating power in a sinusoidal field',
  naturalUnits: true,
  input: (words: Words) =>
    withUnits(words, {
      experiment: z.strictObject({
        bias: words.scalar('field').prefault(0),
        amplitude: words.axis('field', 'non-negative').describe('B = bias + amplitude·sin ωt'),
        ...frequencyAxis(words),
      }),
      options: z.strictObject({ ...timeOptions(words), points: pointsOption() }).prefault({}),
    }),
  outputs: {
    frequency: COORDINATES.frequency,
    amplitude: { dims: ['amplitude'], unit: 'mT', description: 'Of the field' },
    phase: COORDINATES.phase,
    field: { dims: ['amplitude', 'phase'], unit: 'mT', description: 'B, against which m makes a loop' },
    magnetization: { dims: ['frequency', 'amplitude', 'phase'], unit: '1', description: 'm in the periodic state' },
    loopArea: { ...overMap('J/m3', 'Ms·∮B dm, the heat of one cycle in the cores'), mayBeMissing: true },
    sar: { ...overMap('W/g', 'The heating power of the cores'), optional: true, mayBeMissing: true },
    ilp: { ...overMap('nH m2/kg', 'sar/(f·H²)'), optional: true, mayBeMissing: true },
    remanence: overMap('1', '−m at ωt = 0'),
    coercivity: { ...overMap('mT', 'The field at which m rises through zero, if it does'), mayBeMissing: true },
    ...PARTICLE_OUTPUTS,
  },
  plots: [
    { kind: 'lines', x: 'field', y: ['magnetization'] },
    { kind: 'lines', x: 'amplitude', y: ['sar'], yLabel: 'SAR' },
  ],
  example: { system: MAGNETITE, experiment: { amplitude: '5 10 20 mT', frequency: '100 kHz' } },

  prepare(input, context) {
    const { bias, amplitude, frequency, angularFrequency } = input.experiment;
    const { points } = input.options;
    const omegas = angular(input.system.isNatural, 'frequency', frequency, angularFrequency);
    const driveOf = (size: number, omega: number): PeriodicDrive => ({
      ...sinusoid(bias, size, omega),
      harmonics: 1,
      wanted: 'curve',
    });
    const drives = {
      count: omegas.length * amplitude.length,
      drive: (k: number) => driveOf(amplitude[k % amplitude.length], omegas[Math.floor(k / amplitude.length)]),
      hardest: driveOf(peak(amplitude), peak(omegas)),
      outputs: points,
    };
    const problem = poseTimeProblem(input, drives, context);
    if (problem.sample.species.some(({ saturationMagnetization }) => Number.isNaN(saturationMagnetization)))
      context.warn('loopArea, sar and ilp need system.saturationMagnetization, and are missing');
    return { ...problem, bias, amplitude, omegas, points };
  },

  estimate: (problem) => estimateTimeProblem(problem),

  async run(problem, context) {
    const { sample, bias, amplitude, omegas, points } = problem;
    const summaries = await respond(problem, context, (responses, drive) =>
      summarise(sample, points, responses, drive),
    );
    return {
      frequency: frequencyValues(sample, omegas),
      amplitude: fieldValues(sample, amplitude),
      phase: counting(points).map((k) => (360 * k) / points),
      field: fieldValues(
        sample,
        [...amplitude].flatMap((size) =>
          counting(points).map((k) => bias + size * Math.sin((2 * Math.PI * k) / points)),
        ),
      ),
      magnetization: pick(summaries, 5, points),
      loopArea: measured(sample, pick(summaries, 0)),
      ...(!sample.isNatural && { sar: pick(summaries, 1), ilp: pick(summaries, 2) }),
      remanence: pick(summaries, 3),
      coercivity: measured(sample, pick(summaries, 4)),
      ...particleOutputs(sample),
    };
  },
});
