import { below, defineTask, JobError } from '@spindrift/core';
import { readMagnetometer } from '@spindrift/formats';
import { MOLAR_MOMENT } from '@spindrift/magnetic-response';
import { z } from 'zod';
import { KINDS } from '../schema.js';

const OERSTED = 1e-4;

export const magnetometer = defineTask({
  summary: 'Molar χT and magnetisation from the file of a Quantum Design MPMS or PPMS',
  input: (words) =>
    z.strictObject({
      system: z.strictObject({
        file: z.string().describe('A .dat file'),
        mass: words.scalar(KINDS.mass, 'positive').optional().describe("Of the sample; the header's if left out"),
        molarMass: words.scalar(KINDS.molarMass, 'positive').optional().describe("The header's if left out"),
        diamagnetism: words
          .scalar(KINDS.susceptibility)
          .prefault('0 cm3/mol')
          .describe('Of the compound, negative as a rule'),
        holder: words
          .scalar(KINDS.holder)
          .prefault('0 cm3')
          .describe('The moment of the empty holder over the field, in emu/Oe'),
      }),
    }),
  outputs: {
    temperature: { dims: ['point'], unit: 'K', description: 'In the order of the file' },
    field: { dims: ['point'], unit: 'T', description: 'The applied field' },
    chiT: { dims: ['point'], unit: 'cm3 K/mol', description: 'M/B times T; missing in zero field', mayBeMissing: true },
    magnetization: { dims: ['point'], unit: 'uB', description: 'Of one molecule' },
  },
  plots: [
    { kind: 'lines', x: 'temperature', y: ['chiT'], yLabel: 'χT' },
    { kind: 'lines', x: 'field', y: ['magnetization'], yLabel: 'M' },
  ],
  example: { system: { file: 'sample.dat', diamagnetism: '-3e-4 cm3/mol' } },

  async prepare({ system }, context) {
    const path = ['system', 'file'];
    const bytes = await context.readFile(system.file).catch((error: unknown) =>
      below(path, () => {
        throw error;
      }),
    );
    const { rows, ...header } = below(path, () => readMagnetometer(bytes, system.file));
    const [mass, molarMass] = (['mass', 'molarMass'] as const).map((key) => {
      const [value, unit] = [system[key] ?? header[key], KINDS[key].usual[0]];
      if (value === undefined)
        throw new JobError(
          ['system', key],
          `is missing, and the header of ${system.file} has none; give it in ${unit}`,
        );
      if (system[key] === undefined) context.chose(['system', key], `${value} ${unit}`);
      return value;
    });
    return { ...system, rows, moles: mass / 1000 / molarMass };
  },
  estimate: ({ rows }) => ({ bytes: 1e6 + 100 * rows.length, operations: 20 * rows.length, advice: 'split the file' }),
  run({ rows, moles, holder, diamagnetism }) {
    /** χH, in emu/mol. */
    const molar = rows.map(({ moment, oersted }) => (moment - holder * oersted) / moles - diamagnetism * oersted);
    return Promise.resolve({
      temperature: rows.map(({ temperature }) => temperature),
      field: rows.map(({ oersted }) => OERSTED * oersted),
      chiT: rows.map(({ temperature, oersted }, at) => (oersted === 0 ? NaN : (temperature * molar[at]) / oersted)),
      magnetization: molar.map((moment) => (OERSTED * moment) / MOLAR_MOMENT),
    });
  },
});
