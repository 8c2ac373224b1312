/** Poses a spectrum from a job, in MHz and mT. */
import { componentsOf, JobError, type Estimate, type JobPath, type PrepareContext } from '@spindrift/core';
import { gridPoints } from '@spindrift/numerics';
import { type Linewidth, type Probe } from './model.js';
import type { LinewidthKeys, Options, SampleKeys, SystemKeys } from './schema.js';
import { poseMolecule, type Molecule, type Size } from './system/molecule.js';
import { ladderOf, type Ladder } from './ladder.js';
import { crystalViews, probeOf, type CrystalView } from './system/sample.js';

export interface Sweep {
  readonly along: 'field' | 'frequency';
  /** The frequency or field that is not swept. */
  readonly fixed: number;
  readonly axis?: Float64Array;
  /** The sample sees the axis plus this. */
  readonly offset: number;
  readonly harmonic: number;
  readonly modulation: number;
  readonly phase: number;
}

export interface Species {
  readonly molecule: Molecule;
  readonly ladder: Ladder;
  readonly weight: number;
  readonly linewidth: Linewidth;
  /** Whether the linewidth is in the unit of the axis. */
  readonly isConvolved: boolean;
}

export interface Problem {
  readonly sweep: Sweep;
  readonly species: readonly Species[];
  readonly isMixture: boolean;
  readonly probe: Probe;
  readonly sample: SampleKeys['sample'];
  readonly crystal?: readonly CrystalView[];
  /** Of a rotation, in rad. */
  readonly angles?: Float64Array;
  readonly options: Options;
}

function linewidthOf(keys: LinewidthKeys, { along }: Sweep, path: JobPath): Pick<Species, 'linewidth' | 'isConvolved'> {
  const { gaussian, lorentzian, pseudoVoigt, lorentzianShare } = keys ?? {};
  const given = [gaussian, lorentzian, pseudoVoigt].flatMap((width) => (width?.value ? [width] : []));
  const isField = given.some((width) => width.isField);
  if (isField && !given.every((width) => width.isField))
    throw new JobError(path, 'mixes field and frequency units; use one kind');
  if (isField && (along === 'frequency' || pseudoVoigt))
    throw new JobError(path, `${pseudoVoigt ? 'pseudoVoigt' : 'a frequency sweep'} needs frequency units, such as MHz`);
  if (pseudoVoigt ? gaussian || lorentzian || lorentzianShare === undefined : lorentzianShare !== undefined)
    throw new JobError(path, 'takes either gaussian and lorentzian, or both of pseudoVoigt and lorentzianShare');
  return {
    linewidth: {
      gaussian: (pseudoVoigt ?? gaussian)?.value ?? 0,
      lorentzian: lorentzian?.value ?? 0,
      share: lorentzianShare,
    },
    isConvolved: isField || along === 'frequency' || given.length === 0,
  };
}

export function poseProblem(
  system: SystemKeys,
  experiment: SampleKeys & { linewidth?: LinewidthKeys },
  options: Options,
  sweep: Sweep,
  context: PrepareContext,
): Problem {
  const { sample, rotation } = experiment;
  if (sweep.modulation > 0 && sweep.harmonic === 0)
    throw new JobError(['experiment', 'modulation'], 'needs harmonic 1 or 2, since a lock-in detects no harmonic 0');
  if (options.separate && rotation) throw new JobError(['options', 'separate'], 'cannot be combined with a rotation');
  if (options.separate && options.separate !== 'transitions' && sample !== 'crystal')
    throw new JobError(['options', 'separate'], `${options.separate} needs sample: crystal`);
  const crystal = sample === 'crystal' ? crystalViews(experiment) : undefined;
  const probe = probeOf(experiment);
  const species = componentsOf(system).map((component): Species => {
    const molecule = poseMolecule(component, experiment, options, context);
    const ladder = ladderOf(molecule, options.method, sample === 'powder' ? Infinity : (crystal?.length ?? 1), context);
    const own = component.keys.linewidth;
    const path = own ? component.pathOf('linewidth') : ['experiment', 'linewidth'];
    const widths = linewidthOf(own ?? experiment.linewidth, sweep, path);
    if (
      sweep.harmonic > 0 &&
      widths.linewidth.gaussian + widths.linewidth.lorentzian === 0 &&
      !component.keys.strains?.length
    )
      throw new JobError(path, 'is missing; a derivative needs a linewidth or a strain, as in {gaussian: "0.5 mT"}');
    return { molecule, ladder, ...widths, weight: component.weight };
  });
  return {
    sweep,
    species,
    isMixture: system.components !== undefined,
    probe,
    sample,
    crystal,
    angles: rotation?.angle,
    options,
  };
}

/** For so many directions, each with a few dozen knots. */
export function estimateBlocks(sizes: readonly Size[], directions: number, heldDirections: number): Estimate {
  return {
    bytes: 2e7 + (160 + 4 * 20 * heldDirections) * sizes.reduce((most, { states }) => Math.max(most, states), 0) ** 2,
    operations: sizes.reduce((sum, { cubes, blocks }) => sum + directions * 5 * (1e4 * blocks + 30 * cubes), 0),
    advice: 'use method: hybrid or options.subspace',
  };
}

export function estimateSpectrum({ species, sample, crystal, options, sweep, angles }: Problem): Estimate {
  const directions = sample === 'powder' ? (options.grid ? gridPoints(options.grid) : 500) : (crystal?.length ?? 1);
  const estimate = estimateBlocks(
    species.map(({ molecule, ladder }) => {
      const { states, cubes, blocks } = molecule.size(ladder.rough);
      const copies = 30 ** molecule.explicitStrains;
      return { states, cubes: copies * cubes, blocks: copies * blocks };
    }),
    directions,
    sample === 'powder' ? 20 : 4,
  );
  return {
    ...estimate,
    bytes: estimate.bytes + 8 * (sweep.axis?.length ?? 1024) * (angles?.length ?? 1) * (4 + species.length),
  };
}
