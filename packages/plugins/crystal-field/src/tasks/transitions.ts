/** Neutron scattering in the dipole limit: (2/3) Σ_{i,f} pᵢ Σ_a |⟨f|μ_a|i⟩|². */
import { defineKernel, defineTask, JobError, type Vector } from '@spindrift/core';
import { Boltzmann, transitionMoments, WAVENUMBER } from '@spindrift/magnetic-response';
import { profileOf, range, total } from '@spindrift/numerics';
import { z } from 'zod';
import { acting, columnsOf, overlaps } from '../states/blocks.js';
import { Choices } from '../states/choices.js';
import { dimensionOf, momentsOf } from '../states/hamiltonian.js';
import { firstStates, levelsOf, lowestStates } from '../states/lowest.js';
import { mixtureSchema, optionsSchema, staticFieldSchema } from '../system/schema.js';
import type { Site } from '../system/site.js';
import { coordinate, YTTERBIUM } from './outputs.js';
import { begin, estimateOf, pose, warnOfTruncation } from './problem.js';

/** No line starts from a state with a smaller population. */
const EMPTY = 1e-30;

export const dipoleLines = defineKernel({
  cpu(
    {
      site,
      field,
      temperature,
      count,
      frozen,
    }: { site: Site; field: Vector; temperature: number; count: number; frozen?: number[] },
    { linearAlgebra: la },
  ) {
    const choices = new Choices(frozen);
    const found = lowestStates(site, field, { count }, la, choices);
    const { values, vectors } = firstStates(found, count);
    const populations = new Boltzmann(values).at(temperature).populations.filter((p) => p > EMPTY);
    const occupied = columnsOf(vectors, 0, populations.length);
    const thirds = transitionMoments(momentsOf(site).map((moment) => overlaps(vectors, acting(moment, occupied), la)));
    const levels = levelsOf(values);
    const levelOf = levels.flatMap((states, level) => states.map(() => level));
    // Only the rows of the occupied levels.
    const strength = new Float64Array((levelOf[populations.length - 1] + 1) * levels.length);
    for (const [f, to] of levelOf.entries())
      for (const [i, p] of populations.entries())
        strength[levelOf[i] * levels.length + to] += 2 * p * thirds[f * populations.length + i];
    return {
      energy: levels.map(([first]) => values[first] - values[0]),
      degeneracy: levels.map(({ length }) => length),
      strength,
      firstLeftOut: (found.values.at(values.length) ?? found.next) - values[0],
      choices: choices.made,
    };
  },
});

export const transitions = defineTask({
  summary: 'The strengths and spectrum of inelastic neutron scattering from a powder, in the dipole limit',
  input: (words) =>
    z.strictObject({
      system: mixtureSchema(words),
      experiment: z.strictObject({
        temperature: words.scalar('temperature', 'positive'),
        staticField: staticFieldSchema(words),
        transfer: words.axis('energy').optional().describe('The energy that the neutron loses'),
        width: words.scalar('energy', 'positive').optional().describe('The Lorentzian FWHM of the spectrum'),
      }),
      options: optionsSchema.prefault({}),
    }),
  outputs: {
    spectrum: {
      dims: ['transfer'],
      unit: 'uB2/cm-1',
      description: 'Lines of unit area times their strengths',
      optional: true,
    },
    energy: { dims: ['level'], unit: 'cm-1', description: 'From the lowest level' },
    degeneracy: { dims: ['level'], unit: '1', description: 'The states in each level' },
    strength: {
      dims: ['level', 'level2'],
      unit: 'uB2',
      description: 'From the first level to the second, with its population',
    },
    transfer: { dims: ['transfer'], unit: 'cm-1', description: 'The energy transfer', optional: true },
    ...coordinate('level', 'The levels, of one component after the other'),
    ...coordinate('level2', 'The final level'),
  },
  plots: [
    { kind: 'lines', x: 'transfer', y: ['spectrum'] },
    { kind: 'levels', y: ['energy'] },
  ],
  example: {
    system: YTTERBIUM,
    experiment: {
      temperature: '100 K',
      transfer: { from: '-200 cm-1', to: '600 cm-1', points: 401 },
      width: '15 cm-1',
    },
  },

  async prepare(input, context) {
    const { transfer, width } = input.experiment;
    if ((transfer === undefined) !== (width === undefined))
      throw new JobError(
        ['experiment', transfer ? 'width' : 'transfer'],
        'is missing; a spectrum needs both transfer and width',
      );
    const problem = await pose(input, context);
    return {
      ...problem,
      ...input.experiment,
      counts: problem.parts.map(({ site }) => Math.min(problem.states ?? Infinity, dimensionOf(site))),
    };
  },
  estimate: ({ counts, ...problem }) =>
    estimateOf(problem, { count: Math.max(...counts), values: total(counts) ** 2 / 4 }),
  async run(problem, taskContext) {
    const context = await begin(problem, taskContext);
    const { parts, counts, temperature, staticField: field, width = 0 } = problem;
    const found = await context.map(
      dipoleLines,
      parts.map(({ site }, c) => ({
        site,
        field,
        temperature,
        count: counts[c],
        frozen: context.recall<number[]>(`subspace ${c}`),
      })),
    );
    const level = range(
      0,
      found.reduce((sum, { energy }) => sum + energy.length, 0),
    );
    const transfer = problem.transfer?.map((energy) => energy / WAVENUMBER) ?? new Float64Array(0);
    const [strength, spectrum] = [new Float64Array(level.length ** 2), new Float64Array(transfer.length)];
    const shape = profileOf({ gaussian: 0, lorentzian: width / WAVENUMBER });
    let first = 0;
    for (const [c, { energy, strength: own, firstLeftOut, choices }] of found.entries()) {
      context.remember(`subspace ${c}`, choices);
      warnOfTruncation(firstLeftOut, temperature, context);
      for (const [at, value] of own.entries()) {
        const [i, f, weighted] = [Math.floor(at / energy.length), at % energy.length, parts[c].weight * value];
        strength[(first + i) * level.length + first + f] = weighted;
        for (let t = 0; t < transfer.length; t++) spectrum[t] += weighted * shape(transfer[t] - energy[f] + energy[i]);
      }
      first += energy.length;
    }
    return {
      ...(problem.transfer && { spectrum, transfer }),
      energy: found.flatMap(({ energy }) => energy),
      degeneracy: found.flatMap(({ degeneracy }) => degeneracy),
      strength,
      level,
      level2: level,
    };
  },
});
