import { defineTask } from '@spindrift/core';
import { z } from 'zod';
import { estimateRedfield } from '../estimate.js';
import { poseMolecule, runsOf, warnIfCold } from '../molecule.js';
import { blocksOf, recordedCorrelation, stretchOf } from '../motion/recording.js';
import { statisticsOf } from '../motion/statistics.js';
import { operatorsOf, spinVector } from '../operators.js';
import { domainsOf, isPowder, warnIfSlow } from '../redfield/domains.js';
import { averageRates, decayRates } from '../redfield/rates.js';
import { fixedFieldKeys, moleculeKeys, optionsSchema } from '../schema.js';
import { NITROXIDE } from './examples.js';

const MOST_STATES_FOR_MODES = 32;

function standardError(blocks: readonly Float64Array[]): Float64Array {
  const count = blocks.length;
  return blocks[0].map((_, i) => {
    const mean = blocks.reduce((sum, block) => sum + block[i], 0) / count;
    return Math.sqrt(blocks.reduce((sum, block) => sum + (block[i] - mean) ** 2, 0) / (count * (count - 1)));
  });
}

export const relaxationRates = defineTask({
  summary: 'R₁, R₂ and cross relaxation from the full Redfield matrix',
  input: (words) =>
    z.strictObject({
      system: z.strictObject(moleculeKeys(words)),
      experiment: z.strictObject(fixedFieldKeys(words)),
      options: optionsSchema(words).prefault({}),
    }),
  outputs: {
    spin: { dims: ['spin'], unit: '1', description: 'The place in system.spins' },
    r1: { dims: ['spin'], unit: '1/s', description: 'The initial rate of S_z' },
    r2: { dims: ['spin'], unit: '1/s', description: 'The initial rate of S₊' },
    crossRelaxation: { dims: ['spin', 'spin2'], unit: '1/s', description: '(S_iz, R·S_jz)/(S_iz, S_iz)' },
    eigenRates: { dims: ['mode'], unit: '1/s', description: 'The decay rates of all modes, ascending', optional: true },
  },
  plots: [{ kind: 'bars', y: ['r1', 'r2'] }],
  example: { system: NITROXIDE, experiment: { field: '8.92 mT' } },

  prepare({ system, experiment: { field, director, temperature }, options }, context) {
    const molecule = poseMolecule(
      { keys: system, pathOf: (key) => ['system', key] },
      director,
      options,
      'rates',
      context,
    );
    warnIfCold(molecule, field, temperature, context);
    context.chose(['options', 'method'], 'redfield');
    const entries = (system.spins ?? []).map((_, index) => molecule.system.sitesOf(index, []));
    return { molecule, field, entries, hasModes: molecule.states <= MOST_STATES_FOR_MODES && !isPowder(molecule) };
  },
  estimate: ({ molecule, hasModes }) => estimateRedfield(molecule, hasModes ? 12 : 0),

  async run({ molecule, field, entries, hasModes }, context) {
    const frozen = context.frozen as { extent: number; tilts: number } | undefined;
    const { hamiltonian, sites } = molecule.system;
    const [operators, runs] = [operatorsOf(hamiltonian), await runsOf(molecule, context)];
    const statistics = statisticsOf(molecule, operators.channels, runs, frozen?.extent, context);
    const sample = { molecule, operators, statistics };
    warnIfSlow(sample, field, context);
    const spins = entries.map((entry) => spinVector(hamiltonian.spins, entry));
    const { value: rates, tilts } = await averageRates(sample, field, spins, frozen?.tilts, context);
    context.freeze({ extent: statistics.extent, tilts });

    const blocks: Float64Array[] = [];
    for (const block of blocksOf(
      runs.map((run) => stretchOf(run, operators.channels)),
      statistics.extent,
    )) {
      const inner = recordedCorrelation([block], runs[0].interval, Math.min(statistics.extent, block[0].length - 1));
      blocks.push(
        (await averageRates({ ...sample, statistics: { ...statistics, inner } }, field, spins, tilts, context)).value,
      );
    }
    const error = blocks.length > 1 ? standardError(blocks) : undefined;
    const picked = (places: number[]) => ({
      values: places.map((k) => rates[k]),
      ...(error && { error: places.map((k) => error[k]) }),
    });
    const [count, places] = [entries.length, entries.map((_, i) => i)];
    return {
      spin: { values: places, labels: entries.map(([site]) => sites[site].name) },
      r1: picked(places.map((i) => count + i * (count + 1))),
      r2: picked(places),
      crossRelaxation: picked(places.flatMap((i) => places.map((j) => count * (i + 1) + j))),
      ...(hasModes && { eigenRates: await decayRates(domainsOf(sample, tilts)[0], field) }),
    };
  },
});
