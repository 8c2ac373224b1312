import { defineTask, JobError } from '@spindrift/core';
import { z } from 'zod';
import { estimateOf, fieldsOfSearch } from '../cost.js';
import { forEachInDisc, occupiedCount } from '../model/states.js';
import { discKeys, experimentKeys, minimiserKeys, systemSchema, type Words } from '../schema.js';
import { heatAndQuench } from '../units.js';
import { EXAMPLE, problemOf, settingsOf, startOf } from './problem.js';
import { ATTACHMENTS, attachStates, checkStates, output } from './report.js';

/** The mean and its standard error, for each run of `samples` values. */
function averaged(all: readonly number[], samples: number, unit = '1') {
  const groups = Array.from({ length: all.length / samples }, (_, n) => all.slice(n * samples, (n + 1) * samples));
  const values = groups.map((group) => group.reduce((sum, value) => sum + value) / samples);
  const error = groups.map((group, n) =>
    Math.sqrt(group.reduce((sum, value) => sum + (value - values[n]) ** 2, 0) / (samples * (samples - 1))),
  );
  return { values, error, unit };
}

export const inherentStructures = defineTask({
  summary: 'The skyrmions that a quench leaves behind, against the temperature before it',
  naturalUnits: true,
  input: (words: Words) =>
    z
      .strictObject({
        system: systemSchema(words),
        experiment: z.strictObject({
          ...experimentKeys(words),
          temperature: words.axis('temperature', 'positive'),
          heated: z
            .strictObject(discKeys())
            .optional()
            .describe('The disc that is heated; the rest is frozen until the quench'),
        }),
        options: z
          .strictObject({
            samples: z.int().min(2).max(1e6).default(20).describe('At each temperature'),
            sweeps: z.int().min(1).max(1e9).default(1000).describe('That equilibrate each sample'),
            ...minimiserKeys(words),
          })
          .prefault({}),
      })
      .transform((input) => ({ ...input, units: words.units })),
  outputs: {
    temperature: output(['temperature'], 'K', 'Before the quench'),
    thermalEnergy: output(['temperature'], 'meV', 'Per site, before the quench'),
    inherentEnergy: output(['temperature'], 'meV', 'Per site, after the quench'),
    skyrmionCount: output(['temperature'], '1', 'The mean of |Q| after the quench, over samples and layers'),
    skyrmionDensity: output(['temperature'], '1', 'That count per site of a layer'),
    counts: output(['temperature', 'sample'], '1', '|Q| of each sample'),
  },
  attachments: ATTACHMENTS,
  plots: [
    { kind: 'lines', x: 'temperature', y: ['skyrmionCount'] },
    { kind: 'lines', x: 'temperature', y: ['thermalEnergy', 'inherentEnergy'], yLabel: 'energy per site' },
  ],
  example: {
    system: EXAMPLE.system,
    experiment: { temperature: ['50 K', '150 K', '300 K'] },
    options: { samples: 4, sweeps: 200 },
  },

  async prepare(input, context) {
    const { experiment, options } = input;
    const problem = await problemOf(input, experiment.field, context);
    const { temperature, heated } = experiment;
    return {
      ...problem,
      temperature,
      disc: heated,
      samples: options.samples,
      sweeps: options.sweeps,
      settings: settingsOf(options, problem, context),
    };
  },
  estimate: ({ model, temperature: { length }, samples, sweeps, settings }) =>
    estimateOf(model, {
      working: fieldsOfSearch(settings.memory) + 4,
      kept: length * samples + 3,
      evaluations: length * samples * (3 * sweeps + 500),
    }),
  async run(problem, context) {
    const { temperature, disc, samples, sweeps, settings, scales, seed } = problem;
    const sample = startOf(problem);
    const { lattice } = sample.model;
    const heated = new Uint8Array(sample.spins.length / 3).fill(disc ? 0 : 1);
    if (disc) forEachInDisc(lattice, disc, (site) => (heated[site] = 1));
    if (!heated.includes(1))
      throw new JobError(
        ['experiment', 'heated'],
        'holds no site; give a larger radius, or a center within the lattice',
      );
    // Stream 0 is that of a random initial state.
    const units = Array.from({ length: temperature.length * samples }, (_, n) => ({
      ...{ ...sample, settings, heated, sweeps },
      temperature: scales.temperature(temperature[Math.floor(n / samples)]),
      random: { seed, stream: n + 1 },
    }));
    const quenched = await context.map(heatAndQuench, units);
    checkStates(quenched, 'sample', scales, context);
    const title = (n: number): string =>
      `Sample ${n % samples} from the temperature ${temperature[Math.floor(n / samples)]}`;
    attachStates(
      lattice,
      quenched.map(({ spins }) => spins),
      title,
      context,
    );

    const [sites, layers] = [occupiedCount(sample.spins), lattice.size[2]];
    const counts = quenched.map(({ charges }) => charges.reduce((sum, charge) => sum + Math.abs(charge), 0) / layers);
    return {
      temperature: { values: temperature, unit: scales.isNatural ? '1' : 'K' },
      thermalEnergy: averaged(
        quenched.map(({ thermalEnergy }) => thermalEnergy / sites),
        samples,
        scales.energyUnit,
      ),
      inherentEnergy: averaged(
        quenched.map(({ energy }) => energy / sites),
        samples,
        scales.energyUnit,
      ),
      skyrmionCount: averaged(counts, samples),
      skyrmionDensity: averaged(
        counts.map((count) => (count * layers) / sites),
        samples,
      ),
      counts,
    };
  },
});
