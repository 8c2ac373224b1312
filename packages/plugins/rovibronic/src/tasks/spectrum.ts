import { defineTask, JobError } from '@spindrift/core';
import { addMultiple, type Widths } from '@spindrift/numerics';
import { z } from 'zod';
import { attachModel, MODEL_FILES } from '../files/attach.js';
import { forEachListed } from '../files/line-list.js';
import { intensityUnit } from '../lines/intensity.js';
import { gatherSticks, type Findings } from '../lines/kernels.js';
import { Nodes, spectrumOf, stepOf, Sticks } from '../lines/sticks.js';
import { experimentKeys, fieldKeys, linewidthSchema, optionsSchema, systemSchema } from '../model/schema.js';
import { ENERGY } from '../units.js';
import { contourChanges, shapesOf, thinned, type Contour } from './contour.js';
import { HYDROXYL_BAND } from './examples.js';
import { heedFindings, planAll, unitsOf } from './plan.js';
import { estimateOf, poseProblem, type Problem } from './problem.js';

export function warnOfGrid(axis: Float64Array, all: readonly Widths[], warn: (message: string) => void): void {
  // Olivero and Longbothum's (1977) width of a Voigt line.
  const width = Math.min(
    ...all.map(({ gaussian, lorentzian }) => 0.5346 * lorentzian + Math.hypot(0.4654 * lorentzian, gaussian)),
  );
  const gaps = axis
    .slice(1)
    .map((value, i) => Math.abs(value - axis[i]))
    .sort();
  const step = gaps[gaps.length >> 1];
  if (width === 0)
    warn(
      'the lines have no width, so each is shared between the two nearest points of experiment.wavenumber; give experiment.linewidth',
    );
  else if (step > (1 + 1e-9) * (width / 3))
    warn(
      `experiment.wavenumber has steps of ${Number(step.toPrecision(3))} cm-1, more than a third of the line width of ${Number(width.toPrecision(3))} cm-1`,
    );
}

/** The range that a `.pgo` file plots. */
function axisOf({ file }: Problem, { gaussian, lorentzian }: Widths): { from: number; to: number; points: number } {
  const { from, to } = file?.settings ?? {};
  if (from === undefined || to === undefined || !(to > from))
    throw new JobError(
      ['experiment', 'wavenumber'],
      'is missing; give an axis such as {from: 2000 cm-1, to: 2250 cm-1, points: 2501}',
    );
  const width = Math.max(gaussian, lorentzian);
  return { from, to, points: width > 0 ? Math.min(1e6, Math.ceil((4 * (to - from)) / width)) + 1 : 10001 };
}

export const spectrum = defineTask({
  summary: 'The broadened spectrum of models and line lists',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: z
        .strictObject({
          ...experimentKeys(words),
          ...fieldKeys(words),
          wavenumber: words
            .axis(ENERGY)
            .optional()
            .describe('The axis; for a .pgo file by default the range that it plots'),
          linewidth: linewidthSchema(words),
        })
        .prefault({}),
      options: optionsSchema(words),
    }),
  outputs: {
    wavenumber: { dims: ['wavenumber'], unit: 'cm-1', description: 'The axis' },
    spectrum: {
      dims: ['wavenumber'],
      unit: 'debye2 cm',
      description: 'Σ intensity × line of unit area, in the unit of the intensities times cm',
    },
  },
  plots: [{ kind: 'lines', x: 'wavenumber', y: ['spectrum'] }],
  attachments: MODEL_FILES,
  example: {
    system: HYDROXYL_BAND,
    experiment: {
      wavenumber: { from: '32100 cm-1', to: '32600 cm-1', points: 2501 },
      linewidth: { gaussian: '1 cm-1' },
    },
  },

  async prepare({ system, experiment, options }, context): Promise<Contour> {
    const problem = await poseProblem(system, experiment, options, true, context);
    for (const key of ['gaussian', 'lorentzian'] as const)
      if (experiment.linewidth?.[key] === undefined)
        context.chose(['experiment', 'linewidth', key], `${problem.file?.settings[key] ?? 0} cm-1`);
    const widths = [
      ...problem.molecules.flatMap((molecule) => shapesOf(molecule).widths),
      ...problem.lists.map((list) => list.widths),
    ];
    let axis = experiment.wavenumber;
    if (!axis) {
      const { from, to, points } = axisOf(problem, widths[0]);
      context.chose(['experiment', 'wavenumber'], { from: `${from} cm-1`, to: `${to} cm-1`, points });
      axis = Float64Array.from({ length: points }, (_, i) => from + ((to - from) * i) / (points - 1));
    }
    warnOfGrid(axis, widths, context.warn);
    return { ...problem, axis };
  },
  estimate: (problem) => estimateOf(problem, 0, 400 * problem.axis.length),

  async run(problem, context) {
    const { axis, range, minIntensity } = problem;
    const plans = await planAll(problem, true, context);
    const total = new Float64Array(axis.length);
    for (const plan of plans) {
      const { widths, shapeOf } = shapesOf(plan.molecule);
      // A frozen step must still resolve the line.
      const steps = (plan.choices.steps = widths.map((own, i) =>
        Math.min(plan.choices.steps?.[i] || stepOf(own), 1.5 * stepOf(own)),
      ));
      const shapes = widths.map((own, i) => ({ widths: own, step: steps[i] }));
      const units = unitsOf({ ...plan, input: thinned(plan.input, problem, widths) }, problem).map((unit) => ({
        ...unit,
        axis,
        shapes,
        shapeOf,
      }));
      const findings: Findings[] = [];
      const fold = (
        sums: Float64Array[],
        { sums: own, ...rest }: Findings & { sums: Float64Array[] },
      ): Float64Array[] => {
        findings.push(rest);
        return own.map((part, i) => (sums[i] ? addMultiple(sums[i], 1, part) : part));
      };
      const sums = await context.reduce(gatherSticks, units, fold, []);
      heedFindings(plan, findings, context);
      for (const [i, own] of widths.entries())
        addMultiple(total, 1, spectrumOf(new Nodes(axis, own, steps[i]), sums[i]));
    }
    for (const list of problem.lists) {
      const sticks = new Sticks(new Nodes(axis, list.widths, stepOf(list.widths)));
      await forEachListed(
        list,
        problem.temperatures.rotational,
        problem.intensity,
        context,
        ({ position, intensity }) => {
          if (position >= range[0] && position <= range[1] && Math.abs(intensity) >= minIntensity)
            sticks.add(position, intensity);
        },
      );
      addMultiple(total, 1, spectrumOf(sticks.nodes, sticks.sums()));
    }
    context.freeze(plans.map(({ choices }) => choices));
    attachModel(problem, plans, context);
    const unit = intensityUnit(
      problem.intensity,
      problem.molecules.map(({ model }) => model),
    );
    const units: Partial<Record<string, string>> = { '1': 'cm', cm: 'cm2', '1/s': 'cm/s' };
    return { wavenumber: axis, spectrum: { values: total, unit: units[unit] ?? `${unit} cm` } };
  },

  linearResponse: async (problem, neighbours, context) =>
    (await contourChanges(problem, neighbours, context)).map((change) => ({ spectrum: change })),
});
