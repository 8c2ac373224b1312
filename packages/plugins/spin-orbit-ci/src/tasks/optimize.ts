/** The tasks that move the atoms. */
import { defineTask, JobError, vectorOf, type QuantityKind } from '@spindrift/core';
import { BOHR, distance, singleFrame, xyzOf, type Molecule } from '@spindrift/molecules';
import { multiple, realMatrix, rowsOf } from '@spindrift/numerics';
import { z } from 'zod';
import { estimateOf } from '../cost.js';
import { solve, solvePoint, type Solved } from '../kernels.js';
import { minimise, springHessian } from '../minimise.js';
import { CLOSEST, statesOf, type Model } from '../model.js';
import {
  DEFAULTS,
  iterations,
  positionsOf,
  problemOf,
  scfTolerance,
  statesSchema,
  systemSchema,
  targetSchema,
} from '../problem.js';
import { targetsOf, type Target } from '../targets.js';
import { KCAL_PER_MOL } from '../units.js';
import { HSIBR, targetCoordinates, WITH_TARGETS } from './outputs.js';

const FORCE: QuantityKind = {
  name: 'an energy per length',
  usual: ['eV/angstrom', 'hartree/bohr'],
  scales: { 'eV/angstrom': 1, 'kcal/(mol angstrom)': 1 / KCAL_PER_MOL },
};

const outputs = {
  ...WITH_TARGETS,
  atom2: { dims: ['atom2'], unit: '1', description: 'The atoms again' },
  position: { dims: ['atom', 'axis'], unit: 'angstrom', description: 'The final geometry' },
  distance: { dims: ['atom', 'atom2'], unit: 'angstrom', description: 'Its distances' },
};

/** `x` is in ångström. */
const movedTo = (molecule: Molecule, x: Float64Array): Molecule =>
  molecule.map((atom, a) => ({ ...atom, position: vectorOf((k) => x[3 * a + k] / BOHR) }));

const distancesOf = (molecule: Molecule): number[] =>
  molecule.flatMap((a) => molecule.map((b) => distance(a, b) * BOHR));

/** `fault` says what is wrong with the targets, if anything. */
function search(summary: string, example: string[], fault: (targets: Target[], model: Model) => string | undefined) {
  return defineTask({
    summary,
    input: (words) =>
      z.strictObject({
        system: systemSchema(words),
        experiment: z.strictObject({ states: statesSchema, target: targetSchema }),
        options: z
          .strictObject({
            scfTolerance,
            tolerance: words
              .scalar(FORCE, 'positive')
              .prefault('1e-4 eV/angstrom')
              .describe('The largest element of the gradient, along the seam for a crossing'),
            maxIterations: iterations.describe('The most steps of the geometry'),
          })
          .prefault({}),
      }),
    outputs,
    attachments: { '.xyz': 'The path, a frame for each step' },
    plots: [{ kind: 'levels', y: ['heatOfFormation', 'mixedHeat'] }],
    example: { system: HSIBR, experiment: { states: { singlet: 1, triplet: 1 }, target: example } },

    async prepare({ system, experiment, options }, context) {
      const ofScf = { ...options, maxIterations: DEFAULTS.iterations };
      const { model, frames } = await problemOf({ system, experiment, options: ofScf }, context);
      const targets = targetsOf(model, experiment.target);
      const reason = fault(targets, model);
      if (reason) throw new JobError(['experiment', 'target'], reason);
      return { model, molecule: singleFrame(frames, context.warn), targets, options };
    },
    estimate: ({ model, molecule }) => estimateOf(model, 10 + 3 * molecule.length),
    async run({ model, molecule, targets, options }, context) {
      const unit = { model, positions: positionsOf(molecule), targets, withGradients: true };
      const sampleOf = (x: Float64Array, point: Solved) => ({
        x,
        point,
        energies: multiple(1 / KCAL_PER_MOL, point.targetHeat),
        gradients: rowsOf(realMatrix(targets.length, x.length, point.gradient)),
      });
      const start = sampleOf(multiple(BOHR, unit.positions), await solve(unit, context));
      const [path, onTheWay] = [[] as string[], new Set<string>()];
      const accepted = ({ x, point }: typeof start): void => {
        const heats = targets.map(({ label }, k) => `${label}: ${point.targetHeat[k].toFixed(6)} kcal/mol`);
        path.push(xyzOf(movedTo(molecule, x), `step ${path.length}, ${heats.join(', ')}`));
        point.warnings.forEach((message) => onTheWay.add(message));
      };
      let obstacle = '';
      const sample = async (x: Float64Array, { point: { memory } }: typeof start) => {
        if (distancesOf(movedTo(molecule, x)).some((length) => length > 0 && length < CLOSEST)) return undefined;
        const [outcome] = await context.map(solvePoint, [{ ...unit, positions: multiple(1 / BOHR, x), memory }]);
        if (!('reason' in outcome)) return sampleOf(x, outcome);
        obstacle = `; a step failed: ${[outcome.path?.join('.'), outcome.reason].filter(Boolean).join(': ')}`;
        return undefined;
      };
      accepted(start);
      const shells = model.elements.map(({ shell }) => shell);
      const [hessian, { tolerance, maxIterations }] = [springHessian(start.x, shells), options];
      const { last, isConverged, slope, gap } = await minimise(
        { start, hessian, sample, accepted, tolerance, mostSteps: maxIterations },
        context.linearAlgebra,
      );

      if (!isConverged) {
        const left = `a gradient of ${slope.toPrecision(2)} eV/angstrom${gap ? ` and a gap of ${gap.toPrecision(2)} eV` : ''}`;
        context.warn(
          `the geometry did not converge: it has ${left}; raise options.maxIterations, or look for a jump or a cusp of the surface${obstacle}`,
        );
      }
      for (const message of onTheWay)
        context.warn(last.point.warnings.includes(message) ? message : `on the way: ${message}`);
      context.attach('.xyz', () => path.join(''));
      const coordinates = targetCoordinates(model, molecule, targets);
      return {
        ...coordinates,
        ...last.point.variables,
        atom2: coordinates.atom,
        targetHeat: last.point.targetHeat,
        position: last.x,
        distance: distancesOf(movedTo(molecule, last.x)),
      };
    },
  });
}

export const optimize = search('The minimum of a spin-free or spin-mixed state', ['T1'], ({ length }) =>
  length === 1 ? undefined : `needs one state, but has ${length}`,
);

export const crossing = search(
  'The lowest point at which two states of different spin cross, and their coupling there',
  ['S0', 'T1'],
  (targets, model) => {
    const spins = targets.filter(({ isMixed }) => !isMixed).map(({ place }) => statesOf(model)[place].spin);
    const isRight = targets.length === 2 && new Set(spins).size === 2;
    return isRight ? undefined : 'needs two spin-free states of different spin, such as [S0, T1]';
  },
);
