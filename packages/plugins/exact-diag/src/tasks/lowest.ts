import { configurationCounts } from '@spindrift/clusters';
import { defineTask, JobError } from '@spindrift/core';
import { largest, range, total } from '@spindrift/numerics';
import { z } from 'zod';
import { estimateOf } from '../estimate.js';
import { planOf, solveSectors } from '../lowest-level.js';
import { checkSites, energyUnit, modelOf } from '../model.js';
import { RING, sectorsSchema, seedSchema, siteNumber, systemKeys, type Words } from '../schema.js';
import { sectorsOf } from '../sector.js';
import { statesCost } from '../states.js';

const experimentSchema = z.strictObject({
  sectors: sectorsSchema.describe("If left out, the whole space, or a file's own sector"),
  count: z.int().min(1).default(1).describe('The levels of each sector, counting every degenerate state'),
  pairs: z.array(z.array(siteNumber).length(2)).min(1).optional().describe('Pairs of sites, for correlation'),
  subsystem: z.array(siteNumber).min(1).optional().describe('Sites, for entanglement'),
});

const optionsSchema = z.strictObject({
  method: z.enum(['auto', 'dense', 'lanczos']).default('auto'),
  tolerance: z.number().min(1e-14).max(0.01).default(1e-10).describe('The residual, as a share of ‖H‖'),
  seed: seedSchema,
});

export const lowest = defineTask({
  summary: 'The lowest levels of each sector, with correlations and entanglement',
  naturalUnits: true,
  input: (words: Words) =>
    z
      .strictObject({
        system: z.strictObject(systemKeys(words)),
        experiment: experimentSchema.prefault({}),
        options: optionsSchema.prefault({}),
      })
      .transform((input) => ({ ...input, units: words.units })),
  outputs: {
    sector: { dims: ['sector'], unit: '1', description: 'Its place in the list; the labels name it' },
    level: { dims: ['level'], unit: '1', description: 'From the lowest, with degenerate states repeated' },
    pair: { dims: ['pair'], unit: '1', description: 'Its place in the list; the labels are the sites', optional: true },
    energy: { dims: ['sector', 'level'], unit: 'cm-1', description: 'The energy' },
    residual: { dims: ['sector', 'level'], unit: '1', description: '‖Hψ − Eψ‖, as a share of ‖H‖' },
    dimension: { dims: ['sector'], unit: '1', description: 'The number of its states' },
    correlation: {
      dims: ['sector', 'pair'],
      unit: '1',
      description: '⟨S_i·S_j⟩, over the lowest level',
      optional: true,
    },
    entanglement: {
      dims: ['sector'],
      unit: '1',
      description: '−Tr ρ ln ρ of the subsystem, in the lowest state',
      optional: true,
    },
  },
  plots: [
    { kind: 'ladders', x: 'sector', y: ['energy'] },
    { kind: 'lines', x: 'pair', y: ['correlation'] },
  ],
  example: { system: RING, experiment: { sectors: [{ spin: 0 }, { spin: 1 }, { spin: 2 }], count: 3 } },

  async prepare({ system, experiment, options: { method, ...search }, units }, context) {
    const model = await modelOf(system, units, context);
    const { cluster } = model;
    const { count, pairs, subsystem } = experiment;
    pairs?.forEach((pair, index) => checkSites(pair, model, ['experiment', 'pairs', index]));
    checkSites(subsystem ?? [], model, ['experiment', 'subsystem']);
    if (subsystem && new Set(subsystem).size < subsystem.length)
      throw new JobError(['experiment', 'subsystem'], 'names a site twice');
    const sectors = sectorsOf(experiment.sectors, model, model.file?.sector);
    const small = sectors.find(({ dimension }) => dimension < count);
    if (small)
      throw new JobError(
        ['experiment', 'count'],
        `is above the dimension ${small.dimension} of the sector "${small.label}"`,
      );
    if (cluster.field !== 0 && sectors.some(({ numbers }) => numbers.spin && numbers.m === undefined))
      context.warn('the uniform field splits each multiplet; a sector with spin and without m gives the member m = S');
    const plans = sectors.map((sector) => planOf(cluster, sector, { ...search, count }, method));
    return { units, sectors, plans, count, wanted: { pairs, subsystem }, tolerance: search.tolerance };
  },
  estimate({ plans, wanted }) {
    const counts = configurationCounts(plans[0].cluster.spins);
    const costs = plans.flatMap(({ units }) => units.map(statesCost));
    const withAmplitudes = costs.map((cost) => {
      const { spin, m = spin } = cost.block;
      const amplitudes = m === undefined ? total(counts) : counts[(counts.length - 1) / 2 - m];
      return { ...cost, bytes: cost.bytes + (wanted.subsystem ? 40 * amplitudes : 0) };
    });
    return estimateOf(
      withAmplitudes,
      'use the method lanczos, a smaller count, a sector with more symmetry, or fewer spins',
    );
  },
  async run({ units, sectors, plans, count, wanted, tolerance }, context) {
    const solved = await solveSectors(plans, wanted, context);
    const levels = solved.flatMap((sector) => sector.levels.slice(0, count));
    const residual = levels.map((level) => level.residual);
    if (largest(residual) > 2 * tolerance)
      context.warn(`the residual ${largest(residual).toExponential(1)} is above the tolerance ${tolerance}`);
    const degenerate = sectors.filter((_, s) => solved[s].degeneracy > 1).map(({ label }) => `"${label}"`);
    if (wanted.subsystem && degenerate.length > 0)
      context.warn(
        `the lowest level of ${degenerate.join(', ')} is degenerate, and entanglement is that of one of its states`,
      );
    const { unit, size } = energyUnit(units);
    const { pairs, subsystem } = wanted;
    return {
      sector: { values: range(sectors.length), labels: sectors.map(({ label }) => label) },
      level: range(count),
      pair: pairs && { values: range(pairs.length), labels: pairs.map((pair) => pair.join('-')) },
      energy: { values: levels.map(({ energy }) => energy / size), unit },
      residual,
      dimension: sectors.map(({ dimension }) => dimension),
      correlation: pairs && solved.flatMap(({ correlations }) => correlations),
      entanglement: subsystem && solved.map(({ entropy }) => entropy),
    };
  },
});
