/** One component of a job, checked and in internal units, but with no matrix built yet. */
import {
  isotropicPart,
  JobError,
  spinSystem,
  type Component,
  type JobPath,
  type PrepareContext,
  type SpinSystem,
} from '@spindrift/core';
import { energyOverKT, spectralExtent, type Extent } from '@spindrift/epr';
import { dynamicsOf, type Dynamics } from './dynamics.js';
import type { ComponentKeys } from './schema.js';
import { groupEquivalent, type SpinGroups } from './spins/equivalent.js';

export interface Sample extends Dynamics {
  readonly weight: number;
  readonly groups: SpinGroups;
  /** Among the groups: the observed spins and all others of their type. */
  readonly alike: readonly number[];
  /** The coherence order that is detected. */
  readonly order: 1 | -1;
  readonly exchange: number;
  readonly extent: Extent;
  /** FWHM, in the units of the axis. */
  readonly gaussian: number;
  readonly lorentzian: number;
  /** Whether an observed electron has S > ½. */
  readonly highSpin: boolean;
}

function observedSites(
  { sites, sitesOf }: SpinSystem,
  observe: string | number | undefined,
  path: JobPath,
  hint: string,
): number[] {
  const electrons = sites.flatMap(({ type, spin }, site) => (type === 'electron' && spin > 0 ? [site] : []));
  if (observe === undefined && electrons.length === 0) throw new JobError(path, `there is no electron; ${hint}`);
  if (observe === undefined) return electrons;
  const chosen = sitesOf(observe, ['experiment', 'observe']);
  if (sites[chosen[0]].spin === 0)
    throw new JobError(['experiment', 'observe'], 'names a spin 0, which has no spectrum');
  return chosen;
}

export function poseSample(
  { weight, keys, pathOf }: Component<ComponentKeys>,
  experiment: Pick<ComponentKeys, 'linewidth'> & { observe?: string | number },
  withoutElectron: string,
): Sample {
  const system = spinSystem(keys, pathOf);
  const dynamics = dynamicsOf(keys.motion, pathOf('motion'));
  const observed = observedSites(system, experiment.observe, pathOf('spins'), withoutElectron);
  const { type, zeeman } = system.sites[observed[0]];
  const extent = spectralExtent(system, observed, dynamics.frames[0]);
  if (!(extent.gamma > 0))
    throw new JobError(pathOf('spins'), 'the observed spin needs a g or γ whose mean is not zero');

  const { spinExchange: exchange = 0, linewidth: { gaussian = 0, lorentzian = 0 } = experiment.linewidth ?? {} } = keys;
  const electrons = system.sites.filter((site) => site.type === 'electron');
  if (exchange > 0 && (type !== 'electron' || electrons.length > 1 || electrons[0].spin !== 0.5))
    throw new JobError(pathOf('spinExchange'), 'holds only for the spectrum of one electron with S = ½');
  const narrowedByExchange = exchange > 0 && extent.couplings.range[1] > 0;
  const isStill = dynamics.isFixed && dynamics.frames.length === 1;
  const isIsotropic = extent.zeeman.anisotropy + extent.couplings.anisotropy === 0;
  if (gaussian + lorentzian === 0 && (isStill || isIsotropic) && !narrowedByExchange)
    throw new JobError(
      ['experiment', 'linewidth'],
      `is needed: ${isStill ? 'a system at rest' : 'an isotropic system'} has lines of no width; give gaussian or lorentzian`,
    );

  const groups = groupEquivalent(system.hamiltonian, observed);
  return {
    weight,
    groups,
    alike: groups.leaders.flatMap((site, group) => (system.sites[site].type === type ? [group] : [])),
    order: isotropicPart(zeeman) < 0 ? -1 : 1,
    ...dynamics,
    exchange,
    extent,
    gaussian,
    lorentzian,
    highSpin: type === 'electron' && observed.some((site) => system.sites[site].spin > 0.5),
  };
}

/** A scale for how far the broadening reaches. */
export function widthOf({ gaussian, lorentzian }: Sample): number {
  return gaussian / 2 + lorentzian;
}

/** The start vector is that of high temperature, where all transitions of a spin have the same population difference. */
export function warnIfCold(
  samples: readonly Sample[],
  frequency: number,
  temperature: number | undefined,
  context: PrepareContext,
): void {
  if (
    temperature !== undefined &&
    energyOverKT(frequency, temperature) > 1 / 3 &&
    samples.some(({ highSpin }) => highSpin)
  )
    context.warn('hν exceeds kT/3 with S > ½: the spectrum keeps the relative intensities of high temperature');
}
