/** From the keys of a job to molecules. */
import {
  below,
  componentsOf,
  constants,
  inMolecule,
  isotope,
  isotropicPart,
  JobError,
  quoted,
  rotation,
  spinSystem,
  suggest,
  tensorOf,
} from '@spindrift/core';
import type { Component, JobPath, PrepareContext, SpinSystem, Tensor } from '@spindrift/core';
import { COMPONENTS, diffusionRates, overlap, tumblingModes, turned } from '@spindrift/redfield';
import { readGammaFile, type GammaSystem } from './gamma-file.js';
import type { Anisotropy, Molecule, Nucleus, Pair } from './molecule.js';
import type { MoleculeKeys, SpectrometerKeys, SpinKeys, SystemKeys } from './schema.js';

const tabulatedGamma = (name: string): number =>
  ((isotope(name)?.g ?? NaN) * constants.nuclearMagneton) / constants.hbar;
export const PROTON_GAMMA = tabulatedGamma('1H');

export interface Channel {
  readonly name: string;
  /** γB/2π, in Hz and with its sign. */
  readonly larmor: number;
  /** In ppm. */
  readonly carrier: number;
}

export interface Sample {
  readonly channels: readonly Channel[];
  readonly molecules: readonly Molecule[];
}

export const shiftOf = ({ carrier, larmor }: Channel, frequency: number): number =>
  carrier + (1e6 * frequency) / larmor;

function checkIsotope(name: string, held: readonly string[], path: JobPath): void {
  if (!isotope(name)) throw new JobError(path, `${quoted(name)} is not an isotope; ${suggest(name, held)}`);
}

export function channelOf({ channels }: Sample, name: string, path: JobPath): number {
  const held = channels.map((channel) => channel.name);
  checkIsotope(name, held, path);
  if (!held.includes(name))
    throw new JobError(path, `the system holds no ${name} with a spin; it has ${held.join(', ')}`);
  return held.indexOf(name);
}

/** An isotope that the sample lacks needs no decoupling, so one sequence serves labelled and unlabelled samples. */
export function decoupledOf(
  { channels }: Sample,
  names: string | readonly string[] | undefined,
  path: JobPath,
): number[] {
  const held = channels.map((channel) => channel.name);
  const listed = [names ?? []].flat();
  for (const name of listed) checkIsotope(name, held, path);
  return held.flatMap((name, index) => (listed.includes(name) ? [index] : []));
}

type Source = Component<MoleculeKeys> & { readonly file?: GammaSystem };

async function withFile(component: Component<MoleculeKeys>, { readFile, warn }: PrepareContext): Promise<Source> {
  const { keys, pathOf } = component;
  const path = keys.file;
  if (path === undefined) {
    if (!keys.spins)
      throw new JobError(pathOf('spins'), 'is missing; give a list such as [{type: 1H, shift: 1.2 ppm}], or a file');
    return component;
  }
  if (keys.spins || keys.terms)
    throw new JobError(pathOf('file'), 'stands in place of spins and terms; give one or the other');
  const bytes = await readFile(path);
  return { ...component, file: below(pathOf('file'), () => readGammaFile(bytes, path, warn)) };
}

function spinsOf({ keys, file, pathOf }: Source, proton: number, warn: PrepareContext['warn']): readonly SpinKeys[] {
  const spins =
    file?.spins.map(({ type, shift = 0, hertz }): SpinKeys => {
      checkIsotope(type, ['1H', '13C'], pathOf('file'));
      const ratio = tabulatedGamma(type) / PROTON_GAMMA;
      if (hertz && ratio < 0)
        warn(
          `${keys.file}: the sign of v for ${type}, whose γ is negative, is not confirmed; it is taken as that of the shift`,
        );
      const value = hertz && ratio ? (2 * Math.PI * hertz) / Math.abs(ratio * (file.omega ?? proton)) : shift;
      return { type, count: 1, shift: tensorOf((i, j) => (i === j ? value : 0)) };
    }) ??
    keys.spins ??
    [];
  spins.forEach(({ type, shift, offset, count, position }, i) => {
    const at = (key: string): JobPath => [...pathOf('spins'), i, key];
    if (type === 'electron' || type === 'muon')
      throw new JobError(at('type'), `nmr treats only nuclei, not the ${type}`);
    if (shift && offset !== undefined) throw new JobError(at('offset'), 'give shift or offset, not both');
    if (position && count > 1) throw new JobError(at('count'), 'copies cannot share a position; list each spin');
  });
  return spins;
}

function randomFieldRates(spin: SpinKeys, { keys, pathOf }: Source, index: number): [number, number] {
  const t1 = spin.t1 ?? keys.relaxation?.t1 ?? Infinity;
  const t2 = spin.t2 ?? keys.relaxation?.t2 ?? t1;
  const path = spin.t2 === undefined ? pathOf('relaxation') : [...pathOf('spins'), index];
  if (t2 > 2 * t1 * (1 + 1e-12))
    throw new JobError([...path, 't2'], `can be at most 2 × t1 = ${2 * t1} s, but is ${t2} s`);
  return [1 / t1, 1 / t2];
}

function exchangesOf({ keys, file, pathOf }: Source, spins: readonly SpinKeys[], { sitesOf }: SpinSystem): Pair[] {
  const checked = (pair: Pair, path: JobPath): Pair => {
    const [a, b] = pair.sites.map((site) => spins[site]);
    if (a === b || a.type !== b.type) throw new JobError(path, 'exchange needs two different spins of one isotope');
    if (a.count + b.count > 2)
      throw new JobError(path, 'exchange swaps single spins; list the copies of a count one by one');
    return pair;
  };
  const listed = (keys.exchange ?? []).map(({ swap, rate }, i) => {
    const path = [...pathOf('exchange'), i, 'swap'];
    const [[a], [b]] = swap.map((reference) => sitesOf(reference, path));
    return checked({ sites: [a, b], strength: rate }, path);
  });
  return [...(file?.exchanges ?? []).map((pair) => checked(pair, pathOf('file'))), ...listed].filter(
    ({ strength }) => strength > 0,
  );
}

/** The rates λ_k, and the projection of a tensor on their modes. */
function tumblingOf({ keys: { motion }, pathOf }: Source): { rates: number[]; project: (tensor: Tensor) => number[] } {
  if (!motion) return { rates: [], project: () => [] };
  const modes = tumblingModes(diffusionRates(motion, pathOf('motion')), 2);
  const axes = rotation(motion.frame).flat();
  const units = COMPONENTS.slice(0, 5).map((unit) => turned(axes, unit));
  const project = (tensor: Tensor): number[] => {
    const components = units.map((unit) => overlap(unit, tensor.flat()));
    return modes.map(({ vector }) => overlap(vector, components));
  };
  return { rates: modes.map(({ rate }) => rate), project };
}

function checkTerms({ keys: { terms = [], motion }, pathOf }: Source): void {
  terms.forEach(({ definition: { kind } }, i) => {
    const path = [...pathOf('terms'), i, 'kind'];
    if (!['scalar', 'dipolar', 'quadrupole'].includes(kind))
      throw new JobError(path, `nmr cannot treat ${kind}; it takes scalar, dipolar and quadrupole`);
    if (kind !== 'scalar' && !motion)
      throw new JobError(
        pathOf('motion'),
        `is missing, and ${kind} acts only through it; give one such as {model: brownian, correlationTime: 1 ns}`,
      );
  });
}

/** One term for each pair, and none that vanishes. */
function merged(pairs: readonly Pair[]): Pair[] {
  const sums = new Map<number, Pair>();
  for (const { sites, strength } of pairs) {
    const key = Math.min(...sites) * 1000 + Math.max(...sites);
    sums.set(key, { sites, strength: strength + (sums.get(key)?.strength ?? 0) });
  }
  return [...sums.values()].filter(({ strength }) => strength !== 0);
}

export async function poseSample(
  system: SystemKeys,
  { spectrometer, carriers = {} }: SpectrometerKeys,
  context: PrepareContext,
): Promise<Sample> {
  const sources = await Promise.all(componentsOf(system).map((component) => withFile(component, context)));
  const proton = spectrometer ?? sources.find(({ file }) => file?.omega)?.file?.omega;
  if (proton === undefined)
    throw new JobError(['experiment', 'spectrometer'], 'is missing; give the 1H frequency, such as "400 MHz"');
  if (spectrometer === undefined)
    context.chose(['experiment', 'spectrometer'], `${Number((proton / (2e6 * Math.PI)).toPrecision(14))} MHz`);
  const field = proton / PROTON_GAMMA;
  const [names, gammas]: [string[], number[]] = [[], []];

  const molecules = sources.map((source): Molecule => {
    const { keys, pathOf, weight, file } = source;
    checkTerms(source);
    const spins = spinsOf(source, proton, context.warn);
    const resolved = spinSystem({ spins: spins.map((spin) => ({ ...spin, count: 1 })), terms: keys.terms }, pathOf);
    const { rates: tumbling, project } = tumblingOf(source);
    const anisotropies: Anisotropy[] = [];
    const nuclei = resolved.sites.map(({ name, type, spin, gyromagnetic: [[gamma]] }, i): Nucleus => {
      const { shift, shiftFrame = [0, 0, 0], offset, count } = spins[i];
      if (spin === 0) return { name, isotope: -1, spin, offset: 0, count, rates: [0, 0] };
      if (gamma === 0) throw new JobError([...pathOf('spins'), i, 'gamma'], 'cannot be zero');
      if (!names.includes(type)) gammas[names.push(type) - 1] = gamma;
      if (gammas[names.indexOf(type)] !== gamma)
        throw new JobError(
          [...pathOf('spins'), i, 'gamma'],
          `all ${type} share one rotating frame, so they need the same gamma`,
        );
      const mean = shift ? isotropicPart(shift) : 0;
      if (shift?.some((row, a) => row.some((value, b) => Math.abs(value - (a === b ? mean : 0)) > 1e-15))) {
        const amplitudes = project(inMolecule(shift, shiftFrame)).map((value) => gamma * field * value);
        if (keys.motion) anisotropies.push({ sites: [i], amplitudes });
        else context.warn(`without motion only the mean of the shift tensor of ${name} counts`);
      }
      const rates = randomFieldRates(spins[i], source, i);
      return {
        name,
        isotope: names.indexOf(type),
        spin,
        offset: offset ?? gamma * field * (mean - (carriers[type] ?? 0)),
        count,
        rates,
      };
    });
    const couplings = [...(file?.couplings ?? [])];
    for (const term of resolved.hamiltonian.couplings)
      if (term.form === 'quadratic')
        anisotropies.push({ sites: [term.sites[0], term.sites[0]], amplitudes: project(term.tensor) });
      else if (term.form === 'bilinear' && term.kind === 'scalar')
        couplings.push({ sites: term.sites, strength: term.tensor[0][0] });
      else if (term.form === 'bilinear') anisotropies.push({ sites: term.sites, amplitudes: project(term.tensor) });
    const isMagnetic = ({ sites }: Pair | Anisotropy): boolean => sites.every((site) => nuclei[site].spin > 0);
    return {
      weight,
      nuclei,
      couplings: merged(couplings).filter(isMagnetic),
      exchanges: exchangesOf(source, spins, resolved).filter(isMagnetic),
      anisotropies: anisotropies.filter(isMagnetic),
      tumbling,
      diffusion: keys.diffusion ?? 0,
      gammas,
      field,
    };
  });
  for (const name of Object.keys(carriers)) checkIsotope(name, names, ['experiment', 'carriers', name]);
  const channels = names.map((name, i) => ({
    name,
    larmor: (gammas[i] * field) / (2 * Math.PI),
    carrier: 1e6 * (carriers[name] ?? 0),
  }));
  return { channels, molecules };
}
