import { defineTask, JobError, type TaskContext } from '@spindrift/core';
import { z } from 'zod';
import { estimateOf } from '../cost.js';
import type { Sample } from '../energy/landscape.js';
import { isVacant, layersOf, stateOf } from '../model/states.js';
import { workingImages, type Escape } from '../path/band.js';
import { experimentKeys, modesKey, searchKeys, statesSchema, systemSchema, type Words } from '../schema.js';
import { chargeOf } from '../topology.js';
import { band, relax } from '../units.js';
import { EXAMPLE, problemOf, settingsOf, startOf, type Problem } from './problem.js';
import {
  ATTACHMENTS,
  attachStates,
  checkStates,
  CURVATURE,
  curvatureOf,
  energyText,
  joined,
  output,
  POSITION,
  positionEntry,
  TEXTURE,
} from './report.js';

/** Ends whose spins all differ by less than this are the same state. */
const SAME = 0.01;
/** A curvature within this share of the largest field, or within the force that is left, belongs to a zero mode. */
const FLAT = 1e-5;
const MOST_ESCAPES = 4;

/** Gives the last state the vacancies and the pinned spins of the first. */
function matched(last: Float64Array, { spins, pinned }: Sample): Float64Array {
  for (let site = 0; 3 * site < spins.length; site++) {
    if (isVacant(spins, site)) last.fill(0, 3 * site, 3 * site + 3);
    else if (isVacant(last, site))
      throw new JobError(['experiment', 'final'], `has a vacancy at site ${site}, where "initial" has none`);
  }
  for (const site of pinned) last.set(spins.subarray(3 * site, 3 * site + 3), 3 * site);
  return last;
}

/** Relaxes the band and, while its saddle has a second way down, as it does between symmetric ends, sends it that way. */
async function verifiedBand(
  unit: Parameters<typeof band.cpu>[0],
  { modes, scales }: Problem,
  context: Pick<TaskContext, 'map' | 'warn' | 'attach'>,
) {
  const { settings, images } = unit;
  const most = Math.min(settings.maxIterations, Math.floor(settings.maxEvaluations / (workingImages(images) - 2)));
  let [iterations, evaluations] = [0, 0];
  let escape: Escape | undefined;
  for (let escapes = 0; ; escapes++) {
    const [found] = await context.map(band, [
      { ...unit, escape, settings: { ...settings, maxIterations: most - iterations } },
    ]);
    iterations += found.iterations;
    evaluations += found.evaluations;
    const saddle = { model: unit.model, pinned: unit.pinned, spins: found.images[found.saddle] };
    const hessian = modes > 0 ? await curvatureOf(saddle, Math.max(2, modes), scales, context) : undefined;
    const negative = hessian?.values.filter((value) => value < -Math.max(FLAT * found.scale, found.force)).length ?? 1;
    if (!hessian || negative < 2 || iterations >= most || escapes === MOST_ESCAPES)
      return { ...found, iterations, evaluations, curvature: hessian?.values, negative };
    escape = { images: found.whole, mode: hessian.secondMode };
  }
}

export const path = defineTask({
  summary: 'The minimum-energy path between two states, and its saddle point',
  naturalUnits: true,
  input: (words: Words) =>
    z
      .strictObject({
        system: systemSchema(words),
        experiment: z.strictObject({ ...experimentKeys(words), final: statesSchema(words) }),
        options: z
          .strictObject({
            images: z.int().min(3).max(1000).default(11).describe('With both ends'),
            ...searchKeys(words, 'On the largest force on a spin; 1e-4 meV if left out'),
            modes: modesKey().describe(
              'So many of the lowest curvatures at the saddle; 2 if left out, and 0 skips its check',
            ),
          })
          .prefault({}),
      })
      .transform((input) => ({ ...input, units: words.units })),
  outputs: {
    energy: output(['image'], 'meV', 'Of the whole sample'),
    distance: output(['image'], 'rad', 'Along the path: the sum of √Σ angle² between images'),
    spins: output(['image', 'site', 'axis'], '1', 'Unit vectors along the moments'),
    position: POSITION,
    topologicalCharge: output(['image', 'layer'], '1', 'For each third cell index'),
    barrier: output([], 'meV', 'The saddle minus the initial state'),
    saddleImage: output([], '1', 'Which image is the saddle'),
    curvature: CURVATURE,
    iterations: output([], '1', 'Of the band'),
    evaluations: output([], '1', 'Of one image each, the relaxation of the ends included'),
  },
  attachments: ATTACHMENTS,
  plots: [{ kind: 'lines', x: 'distance', y: ['energy'] }, TEXTURE],
  example: { ...EXAMPLE, experiment: { ...EXAMPLE.experiment, final: { kind: 'uniform', direction: [0, 0, 1] } } },

  async prepare(input, context) {
    const { experiment, options } = input;
    const problem = await problemOf(input, experiment.field, context);
    const final = await layersOf(experiment.final, ['experiment', 'final'], problem.model.lattice, context);
    const modes = problem.model.itinerant ? 0 : (options.modes ?? 2);
    return { ...problem, final, modes, images: options.images, settings: settingsOf(options, problem, context, 1e-4) };
  },
  estimate: ({ model, modes, images, settings }) =>
    estimateOf(model, {
      working: workingImages(images) * (5 + settings.memory),
      kept: 4 * images + 10,
      evaluations: 300 * images,
      modes,
    }),
  async run(problem, context) {
    const { images, settings, scales, modes } = problem;
    const sample = startOf(problem);
    const { lattice } = sample.model;
    const given = [sample.spins, matched(stateOf(problem.final, lattice, problem.seed, 1), sample)];
    const strict = { ...settings, tolerance: settings.tolerance / 10 };
    const ends = await context.map(
      relax,
      given.map((spins) => ({ ...sample, spins, settings: strict })),
    );
    const [first, last] = ends.map(({ spins }) => spins);
    if (first.every((value, at) => Math.abs(value - last[at]) < SAME))
      throw new JobError(
        ['experiment', 'final'],
        'relaxes to the same state as "initial", so there is no path; one of them is not stable',
      );
    checkStates(ends, 'end', scales, context);

    const found = await verifiedBand({ ...sample, spins: first, last, images, settings }, problem, context);
    const { energies, saddle, force, curvature, negative } = found;
    if (force > settings.tolerance)
      context.warn(
        `the band has not converged: options.maxIterations or maxEvaluations was reached, and a force of ${energyText(force, scales)} is left`,
      );
    checkStates(
      found.images.map((spins, n) => ({ spins, itinerant: { moment: found.moments[n] } })),
      'image',
      scales,
      context,
    );
    const dip = energies.findIndex(
      (energy, n) => energy + settings.tolerance < Math.min(energies[n - 1], energies[n + 1]),
    );
    if (dip > 0)
      context.warn(
        `the path has an intermediate minimum near image ${dip}; relax that segment, and find the path on each side of it`,
      );
    if (energies[saddle] <= Math.max(energies[0], energies[images - 1]) + settings.tolerance)
      context.warn('no image lies above both ends: an end is no minimum, or the barrier needs more options.images');

    if (negative !== 1)
      context.warn(
        `the saddle has ${negative === 0 ? 'no negative curvature' : `at least ${negative} negative curvatures`}, not exactly one${negative > 1 ? '; a lower barrier exists, so break the symmetry of the ends' : ''}`,
      );
    attachStates(lattice, found.images, (n) => `Image ${n}`, context);

    const unit = scales.energyUnit;
    return {
      energy: { values: energies, unit },
      distance: { values: found.distances, unit: scales.isNatural ? '1' : 'rad' },
      spins: { values: joined(found.images), shape: [images, first.length / 3, 3] },
      position: positionEntry(lattice),
      topologicalCharge: {
        values: joined(found.images.map((spins) => chargeOf(lattice, spins).layers)),
        shape: [images, lattice.size[2]],
      },
      barrier: { values: [energies[saddle] - energies[0]], unit },
      saddleImage: saddle,
      ...(curvature && { curvature: { values: curvature.slice(0, modes), unit } }),
      iterations: found.iterations,
      evaluations: found.evaluations + ends[0].evaluations + ends[1].evaluations,
    };
  },
});
