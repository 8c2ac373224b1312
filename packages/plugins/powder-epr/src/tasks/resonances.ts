import { componentsOf, defineKernel, defineTask, JobError } from '@spindrift/core';
import { axisRange } from '@spindrift/epr';
import { z } from 'zod';
import { exactMethod } from '../ladder.js';
import { withDiagonaliser } from '../lines/diagonaliser.js';
import { homotopyResonances, splineResonances } from '../lines/homotopy.js';
import { lowerOf, upperOf } from '../lines/levels.js';
import { matricesOf } from '../lines/operators.js';
import type { Matrices, Probe } from '../model.js';
import { estimateBlocks } from '../problem.js';
import { fieldExperiment, isotopeCutoff, method, moleculeKeys, sampleKeys, subspace } from '../schema.js';
import { poseMolecule } from '../system/molecule.js';
import { crystalViews, probeOf, type CrystalView } from '../system/sample.js';
import { FREE_GAMMA, MHZ, MT } from '../units.js';

type Resonance = Record<'field' | 'intensity' | 'width' | 'lower' | 'upper' | 'orientation' | 'site', number>;

interface Unit {
  readonly matrices: Matrices;
  readonly probe: Probe;
  readonly views: readonly CrystalView[];
  readonly frequency: number;
  readonly range?: readonly [number, number];
}

const VIEWS_PER_UNIT = 32;

export const resonanceFields = defineKernel({
  cpu({ matrices, probe, views, frequency, range }: Unit, { linearAlgebra }): Resonance[] {
    const [from, to] = range ?? [0, (4 * (frequency + matrices.spread)) / FREE_GAMMA];
    const search = {
      frequency,
      from,
      to,
      accuracy: 2e-7 * frequency,
      intensityAccuracy: 1,
      margin: 0,
      shortest: 1e-4,
      isEven: true,
    };
    const find = frequency > matrices.spread ? homotopyResonances : splineResonances;
    const found = withDiagonaliser(matrices, probe, linearAlgebra, (solver) =>
      find(
        solver,
        views.map(({ view }) => view),
        search,
      ),
    );
    return views.flatMap(({ orientation, site }, i) =>
      found[i].map(({ pair, field, area, width }) => ({
        ...{ lower: lowerOf(pair), upper: upperOf(pair), orientation, site, field, width },
        intensity: matrices.weight * area,
      })),
    );
  },
});

const perLine = (unit: string, description: string) => ({ dims: ['line'], unit, description });

export const resonances = defineTask({
  summary: 'Every resonance field of a crystal',
  input: (words) =>
    z.strictObject({
      system: z.strictObject(moleculeKeys(words)),
      experiment: z.strictObject({
        ...fieldExperiment(words).pick({ frequency: true, linewidth: true }).shape,
        field: words.axis('field').optional().describe('Only its ends count'),
        ...sampleKeys(words),
        sample: z.enum(['crystal', 'solution']).default('crystal'),
      }),
      options: z
        .strictObject({
          threshold: z
            .number()
            .min(0)
            .max(1)
            .default(1e-4)
            .describe('Drops lines weaker than this share of the strongest'),
          method,
          subspace,
          isotopeCutoff,
        })
        .prefault({}),
    }),
  outputs: {
    field: perLine('mT', 'The resonance field'),
    intensity: perLine('1', 'The area of the line'),
    width: perLine('mT', 'The FWHM from strains'),
    lower: perLine('1', 'The lower level, from 0 in order of energy'),
    upper: perLine('1', 'The upper level'),
    orientation: perLine('1', 'The place in orientations; with a rotation, angle × their number + that place'),
    site: perLine('1', 'The site in the crystal'),
  },
  plots: [{ kind: 'sticks', x: 'field', y: ['intensity'] }],
  example: {
    system: {
      spins: [{ type: 'electron', spin: 1.5, g: 1.98 }],
      terms: [{ kind: 'zero-field' as const, D: '-5.73 GHz' }],
    },
    experiment: { frequency: '9.5 GHz', field: ['0 mT', '1500 mT'], orientations: ['0 30 0 deg'] },
  },

  prepare({ system, experiment, options }, context) {
    if (options.method !== 'auto' && options.method !== 'exact')
      context.warn(`options.method ${options.method} is ignored: resonances are labelled by exact levels`);
    const molecule = poseMolecule(componentsOf(system)[0], experiment, options, context);
    const exact = exactMethod(molecule, 'options.subspace keeps fewer');
    if (molecule.explicitStrains > 0)
      throw new JobError(['system', 'strains'], 'a list of lines has no explicit strain; leave explicit out');
    const count = experiment.orientations?.length ?? 1;
    return {
      molecule,
      exact,
      probe: probeOf(experiment),
      views: crystalViews(experiment).map((each) => ({ ...each, orientation: each.angle * count + each.orientation })),
      frequency: experiment.frequency / MHZ,
      range: experiment.field && axisRange(experiment.field.map((value) => value / MT)),
      threshold: options.threshold,
    };
  },
  estimate: ({ molecule, exact, views }) => estimateBlocks([molecule.size(exact)], 5 * views.length, 3),
  async run({ molecule, exact, views, threshold, ...shared }, context) {
    // The homotopy follows one site from each orientation to the next.
    const bySite = [...views].sort((a, b) => a.site - b.site);
    const groups = Array.from({ length: Math.ceil(views.length / VIEWS_PER_UNIT) }, (_, i) =>
      bySite.slice(i * VIEWS_PER_UNIT, (i + 1) * VIEWS_PER_UNIT),
    );
    const units = molecule
      .blocks(exact, 0)
      .map(matricesOf)
      .flatMap((matrices) => groups.map((group) => ({ ...shared, matrices, views: group })));
    const all = (await context.map(resonanceFields, units)).flat();
    if (all.length === 0) context.warn('no line falls in the range; leave experiment.field out to find them');
    const strongest = all.reduce((most, { intensity }) => Math.max(most, Math.abs(intensity)), 0);
    const lines = all
      .filter(({ intensity }) => Math.abs(intensity) >= threshold * strongest)
      .sort((a, b) => a.orientation - b.orientation || a.site - b.site || a.field - b.field);
    const column = (key: keyof Resonance): number[] => lines.map((line) => line[key]);
    return {
      ...{ field: column('field'), intensity: column('intensity'), width: column('width') },
      ...{ lower: column('lower'), upper: column('upper'), orientation: column('orientation'), site: column('site') },
    };
  },
});
