import { defineTask } from '@spindrift/core';
import { z } from 'zod';
import { scaled } from '../arrays.js';
import { curveOf, type CurveChoices } from '../curve.js';
import { estimate } from '../estimate.js';
import { overFields } from '../fields.js';
import { poseProblem, requireSource } from '../problem.js';
import { fieldAxis, mountingKeys, optionsSchema, systemSchema, timeAxis } from '../schema.js';

export const polarization = defineTask({
  summary: 'The polarisation of a muon in time, with hopping',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words, {}),
      experiment: z.strictObject({ time: timeAxis(words), field: fieldAxis(words), ...mountingKeys(words) }),
      options: optionsSchema(words),
    }),
  outputs: {
    time: { dims: ['time'], unit: 'us', description: 'The axis' },
    field: { dims: ['field'], unit: 'mT', description: 'The applied field' },
    polarization: {
      dims: ['field', 'time'],
      unit: '1',
      description: 'Along the initial spin; with an error if sampled',
    },
  },
  plots: [{ kind: 'lines', x: 'time', y: ['polarization'] }],
  example: {
    system: { static: { model: 'kubo-toyabe', delta: '0.39 1/us' }, hopRate: '0.2 1/us' },
    experiment: { time: { from: '0 us', to: '16 us', points: 161 }, field: '0 0.5 1 2 mT' },
  },

  prepare(input, context) {
    requireSource(input.system);
    return poseProblem(input, context);
  },
  estimate,
  run: async (problem, context) => ({
    time: scaled(problem.times, 1e6),
    field: scaled(problem.fields, 1e3),
    polarization: await overFields<CurveChoices>(problem, context, (site, field, frozen) =>
      curveOf(problem, site, field, context, frozen),
    ),
  }),
});
