import { defineTask, JobError, labelled, zeemanBasis, type Dataset } from '@spindrift/core';
import type { DenseMatrix, LinearAlgebra } from '@spindrift/numerics';
import { z } from 'zod';
import { partsOf } from '../matrices.js';
import { refuseManySites } from '../methods/plan.js';
import { coupledBasis, eigenstates } from '../methods/states.js';
import { moleculeSchema, staticFieldSchema } from '../schema.js';
import { inStaticField, poseMolecule, stateCount, type Molecule } from '../system/molecule.js';
import { AXIS, DYSPROSIUM } from './outputs.js';

const optional = true;
const outputs = {
  energy: { dims: ['level'], unit: 'cm-1', description: 'Ascending, from the lowest' },
  g: { dims: ['doublet', 'principal'], unit: '1', description: 'The principal g values of each doublet, ascending' },
  gAxes: {
    dims: ['doublet', 'principal', 'axis'],
    unit: '1',
    description: 'Their axes, each with its largest component positive',
  },
  gWithAxes: {
    dims: ['doublet', 'entry'],
    unit: '1',
    description: 'g and then gAxes, for fitting both as one data set',
  },
  gap: { dims: ['doublet'], unit: 'cm-1', description: 'Within each doublet' },
  doubletTransition: {
    dims: ['doublet', 'doublet2'],
    unit: 'uB2',
    description: 'Half the sum of transition over the four pairs',
  },
  transition: { dims: ['level', 'level2'], unit: 'uB2', description: '⅓·Σ|m_uv|² over x, y and z' },
  vectorReal: { dims: ['level', 'basis'], unit: '1', description: 'The eigenvectors' },
  vectorImag: { dims: ['level', 'basis'], unit: '1', description: 'Their imaginary parts' },
  weight: { dims: ['level', 'basis'], unit: '1', description: 'Their squares' },
  jWeight: { dims: ['level', 'j'], unit: '1', description: 'Of one ion with L > 0: the weight of each J', optional },
  jVectorReal: {
    dims: ['level', 'jBasis'],
    unit: '1',
    description: 'Its eigenvectors in the basis |J, m_J⟩',
    optional,
  },
  jVectorImag: { dims: ['level', 'jBasis'], unit: '1', description: 'Their imaginary parts', optional },
  hamiltonianReal: { dims: ['basis', 'basis2'], unit: 'cm-1', description: 'The matrix, on request', optional },
  hamiltonianImag: { dims: ['basis', 'basis2'], unit: 'cm-1', description: 'Its imaginary part', optional },
  level: { dims: ['level'], unit: '1', description: 'From 0' },
  doublet: { dims: ['doublet'], unit: '1', description: 'Labelled by its levels' },
  basis: { dims: ['basis'], unit: '1', description: 'Labelled by m: the first site slowest, L before S' },
  axis: { dims: ['axis'], unit: '1', description: 'x, y and z' },
  j: { dims: ['j'], unit: '1', description: 'From |L − S| to L + S', optional },
  jBasis: { dims: ['jBasis'], unit: '1', description: 'Labelled by J and m_J', optional },
} as const;

export const halves = (value: number): string => (Number.isInteger(value) ? String(value) : `${2 * value}/2`);
const ket = (numbers: readonly number[]): string => `|${numbers.map(halves).join(',')}>`;

function jMixingOf(
  { centres, spins }: Molecule,
  states: DenseMatrix,
  algebra: LinearAlgebra,
): Partial<Dataset<typeof outputs>> {
  if (centres.length > 1 || spins.length < 2) return {};
  const { labels, matrix } = coupledBasis(spins[0], spins[1]);
  const [jVectorReal, jVectorImag] = partsOf(algebra.multiply(states, matrix));
  const j = [...new Set(labels.map(([J]) => J))];
  const jWeight = new Float64Array(labels.length * j.length);
  jVectorReal.forEach(
    (re, at) =>
      (jWeight[Math.floor(at / labels.length) * j.length + labels[at % labels.length][0] - j[0]] +=
        re ** 2 + jVectorImag[at] ** 2),
  );
  return { j, jWeight, jVectorReal, jVectorImag, jBasis: labelled(labels.map(ket)) };
}

function splitDoublets(energies: Float64Array, doublets: readonly (readonly number[])[]): number[] {
  return [...doublets.keys()].filter((d) => {
    const [u, v] = doublets[d].map((level) => energies[level]);
    const others = energies.filter((_, level) => !doublets[d].includes(level));
    const distance = others.reduce(
      (least, energy) => Math.min(least, Math.abs(energy - u), Math.abs(energy - v)),
      Infinity,
    );
    return Math.abs(v - u) > distance / 10 || distance <= 1e-10 * energies[energies.length - 1];
  });
}

export const states = defineTask({
  summary: 'Eigenstates, the g-tensors and easy axes of doublets, transition moments and J-mixing',
  input: (words) =>
    z.strictObject({
      system: moleculeSchema(words),
      experiment: z
        .strictObject({
          staticField: staticFieldSchema(words),
          doublets: z
            .union([z.int().nonnegative(), z.array(z.array(z.int().nonnegative()).length(2))], {
              error: 'expected a number, or pairs of levels such as [[0, 1], [3, 4]]',
            })
            .optional()
            .describe('How many of [0, 1], [2, 3], …, or a list of pairs of levels; all if left out'),
        })
        .prefault({}),
      options: z.strictObject({ hamiltonian: z.boolean().default(false).describe('Adds the matrix') }).prefault({}),
    }),
  outputs,
  plots: [{ kind: 'levels', y: ['energy'], yLabel: 'Energy' }],
  example: { system: DYSPROSIUM },

  prepare({ system, experiment, options }) {
    const molecule = inStaticField(poseMolecule(system), experiment.staticField);
    refuseManySites(molecule);
    const count = stateCount(molecule);
    const { doublets = Math.floor(count / 2) } = experiment;
    const path = ['experiment', 'doublets'];
    if (typeof doublets === 'number' && 2 * doublets > count)
      throw new JobError(path, `there are only ${count} levels`);
    const wrong =
      typeof doublets === 'number' ? -1 : doublets.findIndex(([u, v]) => u === v || Math.max(u, v) >= count);
    if (wrong >= 0) throw new JobError([...path, wrong], `expected two different levels from 0 to ${count - 1}`);
    return { molecule, doublets, wantsMatrix: options.hamiltonian };
  },
  estimate({ molecule }) {
    const count = stateCount(molecule);
    const advice = `its space has the dimension ${count}; the task levels finds the lowest energies with "method: lanczos"`;
    return { bytes: 1e7 + 300 * count ** 2, operations: 100 * count ** 3, advice, mostBytes: 8e9 };
  },
  async run({ molecule, doublets: wanted, wantsMatrix }, context) {
    const doublets = typeof wanted === 'number' ? Array.from({ length: wanted }, (_, d) => [2 * d, 2 * d + 1]) : wanted;
    const [{ energies, states: vectors, transitions, tensors, hamiltonian }] = await context.map(eigenstates, [
      { molecule, doublets, wantsMatrix },
    ]);
    const split = splitDoublets(energies, doublets);
    if (split.length > 0)
      context.warn(
        `a g-tensor means little for a doublet that is split by more than a tenth of its distance to the next level, or is part of a larger one: ${split.slice(0, 12).join(', ')}${split.length > 12 ? ', …' : ''}`,
      );
    const { length } = energies;
    const [vectorReal, vectorImag] = partsOf(vectors);
    const [hamiltonianReal, hamiltonianImag] = hamiltonian ? partsOf(hamiltonian) : [];
    const basis = zeemanBasis(molecule.spins);
    const byDoublet = (values: number[], ...shape: number[]): { values: number[]; shape: number[] } => ({
      values,
      shape: [doublets.length, ...shape],
    });
    const between = (from: readonly number[], to: readonly number[]): number =>
      from.reduce((sum, u) => sum + transitions[u * length + to[0]] + transitions[u * length + to[1]], 0) / 2;
    return {
      energy: energies,
      g: byDoublet(
        tensors.flatMap(({ g }) => g),
        3,
      ),
      gAxes: byDoublet(
        tensors.flatMap(({ axes }) => axes),
        3,
        3,
      ),
      gWithAxes: byDoublet(
        tensors.flatMap(({ g, axes }) => [...g, ...axes]),
        12,
      ),
      gap: doublets.map(([u, v]) => Math.abs(energies[v] - energies[u])),
      doubletTransition: byDoublet(
        doublets.flatMap((from) => doublets.map((to) => between(from, to))),
        doublets.length,
      ),
      transition: transitions,
      vectorReal,
      vectorImag,
      weight: vectorReal.map((re, at) => re ** 2 + vectorImag[at] ** 2),
      ...jMixingOf(molecule, vectors, context.linearAlgebra),
      hamiltonianReal,
      hamiltonianImag,
      level: [...energies.keys()],
      doublet: labelled(doublets.map((pair) => pair.join(' and '))),
      basis: labelled(Array.from({ length }, (_, state) => ket(basis.label(state)))),
      axis: AXIS,
    };
  },
});
