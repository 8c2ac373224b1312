import { defineTask, JobError } from '@spindrift/core';
import { z } from 'zod';
import { counting, peak } from '../arrays.js';
import { closureMode, type Direction } from '../linear/modes.js';
import { slowestModes } from '../linear/spectrum.js';
import { isMobile, particleOf } from '../particle.js';
import { PARTICLE_OUTPUTS, particleOutputs, poseSample, type Sample } from '../sample.js';
import { linearOptions, SAMPLING_OPTIONS, withUnits, type Words } from '../schema.js';
import { warnIfUnconverged } from '../sizes.js';
import { checkValidity } from '../validity.js';
import { areParallel, Z } from '../vectors.js';
import { fieldValues, MAGNETITE, measured } from './outputs.js';

function checkOneSize({ species: [{ core, hydrodynamic, model, easyAxis }], isMixture }: Sample): void {
  const refuse = (key: string, reason: string): never => {
    throw new JobError(['system', key], reason);
  };
  if (isMixture) refuse('components', 'relaxation-spectrum is for one kind of particle; use a sweep');
  for (const [key, size] of Object.entries({ coreDiameter: core, hydrodynamicDiameter: hydrodynamic }))
    if (size?.sigma)
      refuse(key, 'relaxation-spectrum is for one size, not a distribution; give one length, or use a sweep');
  if (model === 'equilibrium') refuse('model', 'equilibrium has no relaxation; use another model');
  if (easyAxis === 'random' || (easyAxis && !areParallel(easyAxis, Z)))
    refuse('easyAxis', 'the rates of a fixed particle are real only with the axis along the field; give [0, 0, 1]');
}

const overModes = (unit: string, description: string) => ({ dims: ['field', 'mode'], unit, description }) as const;
const rateOf = (description: string) => ({ dims: ['field'], unit: '1/s', description, optional: true }) as const;

export const relaxationSpectrum = defineTask({
  summary: 'The slowest relaxation rates of one particle in a static field, and their weights',
  naturalUnits: true,
  input: (words: Words) =>
    withUnits(words, {
      experiment: z.strictObject({ field: words.axis('field') }),
      options: z.strictObject({ ...linearOptions(), modes: z.int().min(1).max(40).default(4) }).prefault({}),
    }),
  ignoredOptions: SAMPLING_OPTIONS,
  outputs: {
    field: { dims: ['field'], unit: 'mT', description: 'The static field' },
    mode: { dims: ['mode'], unit: '1', description: 'From the slowest' },
    rate: overModes('1/s', 'The rates along the field, without the zero mode'),
    weight: overModes('1', 'The share of the parallel linear response'),
    switchOnWeight: overModes('1', 'w of m = Σ w·(1 − exp(−rate·t)) from an isotropic start'),
    rateTransverse: rateOf('The slowest rate across the field'),
    efaRate: rateOf('The rate along the field in the effective-field closure'),
    efaRateTransverse: rateOf('The rate across the field in the effective-field closure'),
    ...PARTICLE_OUTPUTS,
  },
  plots: [{ kind: 'lines', x: 'field', y: ['rate', 'rateTransverse', 'efaRate'], yLabel: 'Rate' }],
  example: { system: MAGNETITE, experiment: { field: { from: '0 mT', to: '10 mT', points: 6 } } },

  prepare({ system, experiment: { field }, options }, context) {
    const sample = poseSample(system, options, context);
    checkOneSize(sample);
    checkValidity(sample, peak(field), 0, context);
    const isClosure = options.method === 'effective-field';
    if (!isClosure && options.basis !== undefined && options.basis < options.modes)
      throw new JobError(['options', 'basis'], `must be at least options.modes, which is ${options.modes}`);
    return { sample, field, ...options, isClosure, modes: isClosure ? 1 : options.modes };
  },

  estimate: ({ field, modes }) => ({
    bytes: 1e6 + field.length * (500 + 100 * modes),
    operations: field.length * 1e7,
    advice: 'take fewer fields',
  }),

  async run({ sample, field, modes, isClosure, basis, tolerance }, context) {
    const particle = particleOf(sample.species[0]);
    const frozen = context.frozen as number[] | undefined;
    const units = [...field].map((own, k) => ({
      particle,
      field: own,
      modes,
      isClosure,
      basis,
      tolerance,
      frozen: frozen?.[k],
    }));
    const outcomes = await context.map(slowestModes, units);
    context.freeze(outcomes.map(({ resolution }) => resolution));
    warnIfUnconverged(context, peak(outcomes.map(({ error }) => error)), tolerance);
    const doubt = peak(outcomes.map(({ switchOn }) => switchOn.error));
    if (doubt > 2 * tolerance)
      context.warn(
        `switchOnWeight is not converged: its error may be ${doubt.toPrecision(2)}; step-response gives the curve itself`,
      );
    const part = (k: number): number[] =>
      outcomes.flatMap(({ values }) => [...values.subarray(k * modes, (k + 1) * modes)]);
    const closure = (direction: Direction) =>
      measured(sample, {
        values: field.map((own) => closureMode(particle, own * particle.fieldScale, direction).rate),
      });
    return {
      field: fieldValues(sample, field),
      mode: counting(modes),
      rate: measured(sample, { values: part(0) }),
      weight: part(1),
      switchOnWeight: outcomes.flatMap(({ switchOn }) => [...switchOn.values]),
      ...(isMobile(particle) && {
        rateTransverse: measured(sample, { values: part(2) }),
        efaRate: closure('parallel'),
        efaRateTransverse: closure('transverse'),
      }),
      ...particleOutputs(sample),
    };
  },
});
