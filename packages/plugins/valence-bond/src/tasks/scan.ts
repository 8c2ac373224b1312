import { defineTask, JobError, type Dataset, type Output } from '@spindrift/core';
import { bondSchema, scanPath } from '@spindrift/molecules';
import { joined } from '@spindrift/numerics';
import { z } from 'zod';
import { rowsFrom } from '../algebra.js';
import type { Solved } from '../kernel.js';
import { estimateOf, problemOf, type Problem } from '../problem.js';
import { couplingKeys, optionKeys, systemSchema } from '../schema.js';
import { CLOSEST } from '../source.js';
import { ATTACHMENTS, COORDINATES, OVERLAP, SPIN, WAVEFUNCTION } from './outputs.js';
import { describe, HYDROGEN, solve } from './run.js';

const AT_A_POINT = { ...WAVEFUNCTION, orbitalOverlap: OVERLAP, ...SPIN };
const ALONG_THE_PATH = Object.fromEntries(
  Object.entries(AT_A_POINT).map(([name, output]) => [name, { ...output, dims: ['point', ...output.dims] }]),
) as Record<string, Output> as Record<keyof typeof AT_A_POINT, Output>;

const outputs = {
  point: { dims: ['point'], unit: 'angstrom', description: "The distance, or the frame's index" },
  ...COORDINATES,
  otherEnergy: { ...COORDINATES.otherEnergy, description: 'The higher minima at the first point' },
  ...ALONG_THE_PATH,
};

export const scan = defineTask({
  summary: 'The spin-coupled wavefunction along a path, with orbitals that keep their identity',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: z.strictObject({ bond: bondSchema(words).optional(), ...couplingKeys }).prefault({}),
      options: z.strictObject(optionKeys).prefault({}),
    }),
  outputs,
  attachments: ATTACHMENTS,
  plots: [
    { kind: 'lines', x: 'point', y: ['energy', 'scfEnergy'] },
    { kind: 'lines', x: 'point', y: ['spinWeight'] },
  ],
  example: {
    system: HYDROGEN,
    experiment: { bond: { atoms: ['H1', 'H2'], values: ['0.7 angstrom', '1.1 angstrom', '1.6 angstrom'] } },
  },

  async prepare(input, context) {
    if (input.system.fcidump !== undefined)
      throw new JobError(['system', 'fcidump'], 'has no geometry to scan; sweep over several files');
    const { problem, frames } = await problemOf(input, 'spin-coupled', context);
    return { problem, path: scanPath(frames, input.experiment.bond, CLOSEST) };
  },
  estimate: ({ problem, path }) => estimateOf(problem, path.frames.length),
  async run({ problem: first, path: { frames, coordinate } }, context) {
    const points: Solved['values'][] = [];
    const warned = new Map<string, number[]>();
    let last: { problem: Problem; solved: Solved } | undefined;
    for (const [k, molecule] of frames.entries()) {
      // The coefficients are kept, so the orbitals move with their atoms.
      const guess = last ? { rows: rowsFrom(last.solved.molden.coefficients, first.core) } : first.guess;
      const problem = { ...first, guess, source: first.source.molecule ? { ...first.source, molecule } : first.source };
      last = { problem, solved: await solve({ problem, density: last?.solved.density }, context) };
      points.push(last.solved.values);
      for (const message of last.solved.warnings) warned.set(message, [...(warned.get(message) ?? []), k]);
      context.progress((k + 1) / frames.length);
    }
    for (const [message, places] of warned)
      context.warn(`at the point${places.length > 1 ? 's' : ''} ${places.join(', ')}: ${message}`);
    const stackedValues = (name: string): Float64Array =>
      joined(points.map(({ [name]: own }) => (typeof own === 'object' ? own : Float64Array.of(own ?? NaN))));
    const along = Object.fromEntries(Object.keys(AT_A_POINT).map((name) => [name, stackedValues(name)]));
    return {
      point: coordinate,
      ...(last && describe(last.problem, last.solved, context)),
      otherEnergy: points[0].otherEnergy,
      ...(along as Record<keyof typeof AT_A_POINT, Float64Array>),
    } as Dataset<typeof outputs>;
  },
});
