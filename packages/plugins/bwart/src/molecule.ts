/** One component of a job, checked and in internal units, but with no matrix built yet. */
import { isotropicPart, JobError, rotation, spinSystem } from '@spindrift/core';
import type { Component, JobPath, PrepareContext, SpinSystem } from '@spindrift/core';
import { anyMotionOf, energyOverKT, readRuns, type AnyMotion, type Director, type Run } from '@spindrift/epr';
import type { Precision } from '@spindrift/numerics';
import { transposed, type Flat } from '@spindrift/redfield';
import type { MoleculeKeys, Options } from './schema.js';

export interface Molecule {
  readonly system: SpinSystem;
  /** The dimension of its Hilbert space. */
  readonly states: number;
  readonly motion: AnyMotion;
  readonly motionPath: JobPath;
  readonly director: Director | 'powder';
  /** Whether the mean Hamiltonian is anisotropic, and so depends on the director. */
  readonly isOrdered: boolean;
  readonly options: Options;
  readonly precision: Precision;
}

/** Paths and Liouville matrices are for small systems. Direct rates need neither. */
const [MOST_STATES, MOST_STATES_FOR_RATES] = [64, 1024];

export function poseMolecule(
  { keys, pathOf }: Pick<Component<MoleculeKeys>, 'keys' | 'pathOf'>,
  director: Molecule['director'],
  options: Options,
  purpose: 'rates' | 'curve',
  context: PrepareContext,
): Molecule {
  if (options.highField)
    throw new JobError(['options', 'highField'], 'bwart truncates nothing; for the high-field form use solver md-epr');
  const system = spinSystem(keys, pathOf);
  const foreign = system.hamiltonian.couplings.find(({ form }) => form === 'operator');
  if (foreign)
    throw new JobError(
      pathOf('terms'),
      `bwart takes terms that are at most bilinear in the spins, and ${foreign.kind} is not; use zero-field, or solver sle`,
    );
  const states = system.sites.reduce((all, { spin }) => all * (2 * spin + 1), 1);
  const most = purpose === 'rates' ? MOST_STATES_FOR_RATES : MOST_STATES;
  if (states > most)
    throw new JobError(
      pathOf('spins'),
      `the Hilbert space has ${states} states, and this task takes at most ${most}; leave out weakly coupled spins${purpose === 'curve' ? ', or use task relaxation-rates' : ''}`,
    );
  if (states < 2) throw new JobError(pathOf('spins'), 'needs a spin above 0');
  const motion = anyMotionOf(keys.motion, pathOf('motion'));
  const isOrdered = !motion.tumbling && (motion.model !== 'brownian' || motion.potential.length > 0);
  const precision =
    purpose === 'curve' && options.method === 'trajectory' ? context.precision(options.precision) : 'double';
  return { system, states, motion, motionPath: pathOf('motion'), director, isOrdered, options, precision };
}

export function observedSites({ system }: Molecule, observe: string | number): number[] {
  const sites = system.sitesOf(observe, ['experiment', 'observe']);
  const { spin, zeeman } = system.sites[sites[0]];
  if (spin === 0 || isotropicPart(zeeman) === 0)
    throw new JobError(['experiment', 'observe'], 'needs a spin above 0, with a g or γ whose mean is not zero');
  return sites;
}

/** None for model motion. */
export async function runsOf({ motion, motionPath }: Molecule, context: PrepareContext): Promise<Run[]> {
  return motion.model === 'trajectory' ? await readRuns(motion.keys, motionPath, context) : [];
}

/** R_LM = R(azimuth, tilt, roll)ᵀ. The roll is about the field. */
export function directorRotation({ tilt, azimuth }: Director, roll = 0): Flat {
  return transposed(rotation([azimuth, tilt, roll]).flat());
}

export function warnIfCold(
  { system }: Molecule,
  field: number,
  temperature: number | undefined,
  context: PrepareContext,
): void {
  const frequency = field * Math.max(...system.sites.map(({ zeeman }) => Math.abs(isotropicPart(zeeman))));
  if (temperature !== undefined && energyOverKT(frequency, temperature) > 1 / 3)
    context.warn('hν exceeds kT/3 at this temperature, but the populations are those of the high-temperature limit');
}
