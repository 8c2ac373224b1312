import { blockLevels, denseCost, meanSquare, partitionOf, type Block, type Cluster } from '@spindrift/clusters';
import { defineKernel, defineTask } from '@spindrift/core';
import { range, total } from '@spindrift/numerics';
import { z } from 'zod';
import { estimateOf } from '../estimate.js';
import { energyUnit, modelOf } from '../model.js';
import { RING, sectorsSchema, systemKeys, type Words } from '../schema.js';
import { halves, sectorsOf, type IndexedIrrep, type Sector } from '../sector.js';
import { shiftOf } from '../states.js';

export const allLevels = defineKernel({
  cpu: ({ cluster, block }: { cluster: Cluster; block: Block }, context) => blockLevels(cluster, block, context),
});

/** Levels that share their quantum numbers, and the block that has their energies. */
export interface Ladder extends Block {
  readonly irrep: IndexedIrrep;
  readonly source: Block;
}

/** With a total spin, a sector of m holds the multiplets that reach it, and a uniform field splits each one. */
function laddersOf(cluster: Cluster, { numbers, irreps }: Sector): Ladder[] {
  const { spin, m, flip } = numbers;
  const bySpin = cluster.conserves === 'spin' && (flip === undefined || m === 0);
  const { distinct, blocks } = partitionOf(cluster, irreps, 'spin', bySpin ? { spin } : numbers);
  const ladders = blocks.map((block) => ({
    ...block,
    irrep: irreps[block.irrepIndex],
    source: distinct[block.solvedAs],
  }));
  if (!bySpin) return ladders;
  return ladders.flatMap((ladder) => {
    const own = ladder.spin ?? 0;
    if (own < Math.abs(m ?? 0) || flip === -((-1) ** (total(cluster.spins) - own))) return [];
    if (cluster.field === 0) return [ladder];
    return (m === undefined ? range(2 * own + 1).map((k) => k - own) : [m]).map((member) => ({ ...ladder, m: member }));
  });
}

function degeneracyOf({ spin, m, irrep }: Ladder): number {
  return irrep.dimension * (spin !== undefined && m === undefined ? 2 * spin + 1 : 1);
}

/** How far the number of states, Σ E and Σ E² are from the traces of 1, H and H². */
function traceError(cluster: Cluster, ladders: readonly Ladder[], levels: ReadonlyMap<Block, Float64Array>): number {
  const states = cluster.spins.reduce((all, spin) => all * (2 * spin + 1), 1);
  const errors = [1, 0, meanSquare(cluster) / cluster.size ** 2].map((trace, power) => {
    const sums = ladders.map(
      (ladder) =>
        degeneracyOf(ladder) * total(levels.get(ladder.source)?.map((e) => (e / cluster.size) ** power) ?? []),
    );
    return Math.abs(total(sums) / states - trace);
  });
  return Math.max(...errors);
}

export const spectrum = defineTask({
  summary: 'Every level, with its total spin and irrep',
  naturalUnits: true,
  input: (words: Words) =>
    z
      .strictObject({
        system: z.strictObject(systemKeys(words)),
        experiment: z.strictObject({ sectors: sectorsSchema.describe('All levels if left out') }).prefault({}),
        options: z.strictObject({}).prefault({}),
      })
      .transform((input) => ({ ...input, units: words.units })),
  outputs: {
    level: { dims: ['level'], unit: '1', description: 'By spin or m, then irrep, then energy; the labels name them' },
    energy: { dims: ['level'], unit: 'cm-1', description: 'The energy' },
    spin: {
      dims: ['level'],
      unit: '1',
      description: 'The total spin, if it is conserved',
      optional: true,
      mayBeMissing: true,
    },
    m: {
      dims: ['level'],
      unit: '1',
      description: 'S_z, if only that is conserved, or in a field',
      optional: true,
      mayBeMissing: true,
    },
    irrep: { dims: ['level'], unit: '1', description: 'The index of the irrep' },
    degeneracy: {
      dims: ['level'],
      unit: '1',
      description: 'The dimension of the irrep, times 2S + 1 if m is not given',
    },
    groundEnergy: { dims: [], unit: 'cm-1', description: 'The lowest of the energies' },
  },
  plots: ['spin', 'm', 'irrep'].map((x) => ({ kind: 'ladders', x, y: ['energy'] })),
  example: { system: RING },

  async prepare({ system, experiment, units }, context) {
    const model = await modelOf(system, units, context);
    const { cluster } = model;
    const all = sectorsOf(experiment.sectors, model).flatMap((sector) => laddersOf(cluster, sector));
    const ladders = [
      ...new Map(all.map((own) => [`${own.spin} ${own.m} ${own.flip} ${own.irrep.name}`, own])).values(),
    ];
    const blocks = [...new Set(ladders.map(({ source }) => source))].sort((a, b) => b.dimension - a.dimension);
    return { cluster, units, ladders, blocks, isComplete: !experiment.sectors };
  },
  estimate: ({ cluster, blocks }) =>
    estimateOf(
      blocks.map((block) => ({ ...denseCost(cluster, block, false), block })),
      'use the task lowest, or thermodynamics with the method ftlm',
    ),
  async run({ cluster, units, ladders, blocks, isComplete }, context) {
    const solved = await context.map(
      allLevels,
      blocks.map((block) => ({ cluster, block })),
    );
    const energiesOf = new Map(blocks.map((block, index) => [block, solved[index]]));
    const error = isComplete ? traceError(cluster, ladders, energiesOf) : 0;
    if (!(error < 1e-9))
      context.warn(`the levels miss the traces of H and H² by ${error.toExponential(1)} of the size of H`);

    const { unit, size } = energyUnit(units);
    const rank = ({ spin, m = 0 }: Ladder): number => spin ?? m;
    const levels = ladders
      .flatMap((ladder) =>
        Array.from(energiesOf.get(ladder.source) ?? [], (own) => ({
          ladder,
          energy: (own + shiftOf(cluster, ladder)) / size,
        })),
      )
      .sort(
        (a, b) => rank(a.ladder) - rank(b.ladder) || a.ladder.irrep.index - b.ladder.irrep.index || a.energy - b.energy,
      );
    const column = (key: 'spin' | 'm'): number[] | undefined =>
      ladders.some((ladder) => ladder[key] !== undefined) ? levels.map(({ ladder }) => ladder[key] ?? NaN) : undefined;
    const labelOf = ({ spin, m, irrep }: Ladder): string =>
      `${spin === undefined ? '' : `S=${halves(spin)} `}${m === undefined ? '' : `m=${halves(m)} `}${irrep.name}`;
    return {
      level: { values: range(levels.length), labels: levels.map(({ ladder }) => labelOf(ladder)) },
      energy: { values: levels.map(({ energy }) => energy), unit },
      spin: column('spin'),
      m: column('m'),
      irrep: levels.map(({ ladder }) => ladder.irrep.index),
      degeneracy: levels.map(({ ladder }) => degeneracyOf(ladder)),
      groundEnergy: { values: [levels.reduce((least, { energy }) => Math.min(least, energy), Infinity)], unit },
    };
  },
});
