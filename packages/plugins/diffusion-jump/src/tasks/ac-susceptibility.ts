import { defineTask, JobError } from '@spindrift/core';
import { z } from 'zod';
import { accumulate, peak } from '../arrays.js';
import type { AxesResolution } from '../easy-axes.js';
import { relativeDistance, susceptibility } from '../linear/susceptibility.js';
import { MU0 } from '../particle.js';
import { PARTICLE_OUTPUTS, particleOutputs, poseSample } from '../sample.js';
import { angular, frequencyAxis, linearOptions, SAMPLING_OPTIONS, VOLUME, withUnits, type Words } from '../schema.js';
import { expectedSizes, overSizes, warnIfUnconverged, type FrozenSizes } from '../sizes.js';
import { checkValidity } from '../validity.js';
import { COORDINATES, fieldValues, frequencyValues, MAGNETITE } from './outputs.js';

const chi = (description: string) => ({ dims: ['bias', 'frequency'], unit: '1', description }) as const;
const sampleChi = (description: string) => ({ ...chi(description), unit: 'cm3', optional: true }) as const;

/** The wings of a spectrum are far below its peak, and their digits count too. */
const WINGS = 0.01;

export const acSusceptibility = defineTask({
  summary: 'The complex susceptibility along and across a bias field',
  naturalUnits: true,
  input: (words: Words) =>
    withUnits(words, {
      experiment: z.strictObject({
        bias: words.axis('field').prefault(0),
        ...frequencyAxis(words),
        sampleVolume: words.scalar(VOLUME, 'positive').optional().describe('For the signal of a magnetometer'),
      }),
      options: z.strictObject(linearOptions()).prefault({}),
    }),
  ignoredOptions: SAMPLING_OPTIONS,
  outputs: {
    bias: COORDINATES.bias,
    frequency: COORDINATES.frequency,
    chiReal: chi('χ′ of χ = χ′ − iχ″ along the bias, in SI; in natural units over the Langevin value'),
    chiImag: chi('χ″ along the bias'),
    chiTransverseReal: chi('χ′ across the bias, along x'),
    chiTransverseImag: chi('χ″ across the bias'),
    sampleChiReal: sampleChi('χ′·sampleVolume/4π, which is emu/Oe'),
    sampleChiImag: sampleChi('χ″·sampleVolume/4π'),
    ...PARTICLE_OUTPUTS,
  },
  plots: [{ kind: 'lines', x: 'frequency', y: ['chiReal', 'chiImag'], yLabel: 'Susceptibility' }],
  example: { system: MAGNETITE, experiment: { frequency: { from: '10 Hz', to: '1 MHz', points: 41, spacing: 'log' } } },

  prepare({ system, experiment: { bias, frequency, angularFrequency, sampleVolume }, options }, context) {
    const sample = poseSample(system, options, context);
    if (sample.species.some(({ saturationMagnetization }) => Number.isNaN(saturationMagnetization)))
      throw new JobError(['system', 'saturationMagnetization'], 'is missing; χ is proportional to it');
    if (sample.isNatural && sampleVolume)
      throw new JobError(['experiment', 'sampleVolume'], 'has no meaning in natural units');
    const omegas = angular(sample.isNatural, 'frequency', frequency, angularFrequency);
    checkValidity(sample, peak(bias), peak(omegas), context);
    return { sample, bias, omegas, sampleVolume, options };
  },

  estimate({ sample, bias, omegas, options }) {
    const isBiased = peak(bias) > 0;
    const work = sample.species.map((species) => {
      const matrices = species.easyAxis ? (isBiased ? 1e9 : 3e7) : isBiased ? 1e7 : 0;
      return expectedSizes(species, options.sizes) * (matrices + 500 * omegas.length);
    });
    return {
      bytes: 1e6 + bias.length * (2000 + 300 * omegas.length),
      operations: bias.length * work.reduce((sum, own) => sum + own),
      advice: 'take fewer biases or frequencies',
    };
  },

  async run({ sample, bias, omegas, sampleVolume, options }, context) {
    const { basis, sizes, tolerance } = options;
    const isClosure = options.method === 'effective-field';
    const frozen = context.frozen as FrozenSizes<AxesResolution<number>>[] | undefined;
    const settled = [];
    const all = new Float64Array(4 * bias.length * omegas.length);
    for (const [k, species] of sample.species.entries()) {
      const solved = await overSizes(
        context,
        {
          ...{ species, kernel: susceptibility, points: bias.length, sizes, isBounded: false },
          tolerance: tolerance * (species.easyAxis ? 1 : WINGS),
          unit: (point, own) => ({ ...own, bias: bias[point], omegas, isClosure, basis }),
          distance: (_, a, b) => relativeDistance(a, b),
        },
        frozen?.[k],
      );
      warnIfUnconverged(context, solved.error, tolerance);
      settled.push(solved.frozen);
      const scale = sample.isNatural ? 3 : species.volumeFraction * MU0 * species.saturationMagnetization;
      solved.means.forEach((mean, point) =>
        accumulate(all.subarray(point * mean.length), species.weight * scale, mean),
      );
    }
    context.freeze(settled);
    const part = (k: number, factor = 1): Float64Array =>
      all.filter((_, at) => at % 4 === k).map((value) => factor * value);
    const emu = (1e6 * (sampleVolume ?? 0)) / (4 * Math.PI);
    return {
      bias: fieldValues(sample, bias),
      frequency: frequencyValues(sample, omegas),
      chiReal: part(0),
      chiImag: part(1),
      chiTransverseReal: part(2),
      chiTransverseImag: part(3),
      ...(emu > 0 && { sampleChiReal: part(0, emu), sampleChiImag: part(1, emu) }),
      ...particleOutputs(sample),
    };
  },
});
