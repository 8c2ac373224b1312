import { defineTask, JobError } from '@spindrift/core';
import { range } from '@spindrift/numerics';
import { z } from 'zod';
import type { Wanted } from '../models/model.js';
import { pose, systemWith } from '../models/pose.js';
import { sizeOf, type Level } from '../molecule.js';
import { writeElements } from '../rotor/elements-file.js';
import { HIGHEST_J, tolerance } from '../schema.js';
import { spinWeight } from '../spin/pauli.js';
import { KHZ_PER_WAVENUMBER, KILOHERTZ } from '../units.js';
import { HYDROGEN, RESIDUAL } from './common.js';

const ofLevel = (unit: string, description: string) => ({ dims: ['level'], unit, description }) as const;

export const rovibrational = defineTask({
  summary: 'The levels without the spins, with their symmetry and spin weights',
  input: (words) =>
    z.strictObject({
      system: systemWith(words),
      experiment: z.strictObject({
        jMax: z.int().min(0).max(HIGHEST_J),
        maxEnergy: words
          .scalar('energy', 'positive')
          .optional()
          .describe('Above the lowest state of J = 0; a triatomic needs it'),
        forbidden: z.boolean().default(false).describe('Also list the levels that the Pauli principle forbids'),
      }),
      options: z.strictObject({ tolerance: tolerance(words) }).prefault({}),
    }),
  outputs: {
    energy: ofLevel('cm-1', 'Above the lowest state of J = 0, allowed or not'),
    J: ofLevel('1', 'The rotational quantum number'),
    parity: { ...ofLevel('1', '±1, of a triatomic'), optional: true },
    degeneracy: ofLevel('1', 'The number of its partners under the permutations'),
    spinWeight: ofLevel('1', 'The allowed spin states for each M_J'),
    meanDistance: { ...ofLevel('bohr', 'The mean of the three ⟨r⟩ of a triatomic'), optional: true },
    zeroPoint: { dims: [], unit: 'cm-1', description: 'The lowest state of a triatomic, from V = 0', optional: true },
    convergence: { dims: [], unit: 'cm-1', description: 'The largest change from a smaller basis', optional: true },
    surfaceResidual: RESIDUAL,
  },
  plots: [{ kind: 'ladders', x: 'J', y: ['energy'] }],
  attachments: { '.elements': 'The states and reduced matrix elements, for the rotor model elements' },
  example: { system: HYDROGEN, experiment: { jMax: 4 } },

  async prepare({ system, experiment: { jMax, maxEnergy, forbidden }, options }, context) {
    if (maxEnergy === undefined && system.rotor.model === 'triatomic')
      throw new JobError(['experiment', 'maxEnergy'], 'is missing; a triatomic needs it, as in 3000 cm-1');
    const wanted: Wanted = {
      jMax,
      maxEnergy: maxEnergy && maxEnergy / KILOHERTZ,
      ...options,
      precise: range(jMax + 1),
      purpose: 'all',
      matter: ({ length }) => range(length),
    };
    return { ...(await pose(system, context)), wanted, forbidden };
  },
  estimate: ({ model, wanted }) => ({ ...model.cost(wanted), advice: 'lower experiment.jMax or experiment.maxEnergy' }),
  async run({ model, wanted: { jMax, maxEnergy = Infinity }, wanted, forbidden, residuals }, context) {
    const molecule = await model.molecule(wanted, context);
    const { levels, zeroPoint } = molecule;
    const kept = range(levels.length).filter((k) => levels[k].J <= jMax && levels[k].energy <= maxEnergy);
    const listed = kept
      .map((k) => levels[k])
      .filter((level) => forbidden || spinWeight(level, model.spins) > 0)
      .sort((a, b) => a.energy - b.energy);
    if (listed.length === 0) context.warn('the Pauli principle allows no level this low; raise jMax or maxEnergy');
    context.attach('.elements', () => writeElements(molecule, kept));
    const column = (key: keyof Level & ('parity' | 'meanDistance')): number[] | undefined =>
      levels.every((level) => level[key] !== undefined) ? listed.map((level) => level[key] as number) : undefined;
    const isSolved = zeroPoint !== undefined;
    return {
      energy: listed.map(({ energy }) => energy / KHZ_PER_WAVENUMBER),
      J: listed.map(({ J }) => J),
      parity: column('parity'),
      degeneracy: listed.map(sizeOf),
      spinWeight: listed.map((level) => spinWeight(level, model.spins)),
      meanDistance: column('meanDistance'),
      zeroPoint: isSolved ? [zeroPoint / KHZ_PER_WAVENUMBER] : undefined,
      convergence: isSolved
        ? [Math.max(...levels.map(({ convergence = 0 }) => convergence)) / KHZ_PER_WAVENUMBER]
        : undefined,
      surfaceResidual: residuals.length > 0 ? residuals : undefined,
    };
  },
});
