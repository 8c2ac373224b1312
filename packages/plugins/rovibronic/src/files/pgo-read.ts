/** Reads a `.pgo` file. Whatever is neither understood nor known to be harmless is refused by name. */
import { JobError, type PrepareContext } from '@spindrift/core';
import { decodeText } from '@spindrift/formats';
import type { FileSettings } from '../model/build.js';
import { constantNames, hyperfineNames } from '../model/constants.js';
import { LAMBDAS, REPRESENTATIONS, type Model, type RotorType } from '../model/model.js';
import { INTENSITIES, type Intensity, type WrittenMolecule, type WrittenState } from '../model/schema.js';
import { pointGroupOf } from '../model/symmetry.js';
import { MEGAHERTZ } from '../units.js';
import { ENERGIES, G_FACTORS, INTENSITY_UNITS, TAGS, TEMPERATURES, weightAttribute } from './pgo-names.js';
import { PgoElement } from './pgo-element.js';
import { parseXml, type Element } from './xml.js';

export interface PgoMolecule extends FileSettings {
  readonly name: string;
  readonly written: WrittenMolecule;
  readonly weight: number;
  readonly jMax?: number;
  readonly element: Element;
  readonly species: Element;
}

export type Settings = Partial<Record<keyof typeof TEMPERATURES | keyof typeof ENERGIES, number>> & {
  intensity?: Intensity;
};

export interface PgoFile {
  readonly root: Element;
  /** Its unit of energy, in cm⁻¹. */
  readonly scale: number;
  readonly settings: Settings;
  readonly molecules: readonly PgoMolecule[];
  readonly warnings: readonly string[];
}

const AXES = ['a', 'b', 'c'] as const;
const LARGEST_FILE = 5e7;

interface Reading {
  readonly scale: number;
  /** Notes something whose name, doubling or sign has not been checked. */
  unchecked(this: void, what: string): void;
}

type Kind = Pick<Model, 'type' | 'reduction'>;

function constantsOf(own: PgoElement, names: readonly string[], { scale }: Reading): Record<string, number> {
  const values = names.map((name) => [name, (own.parameter(name) ?? 0) * (name === 'zeta' ? 1 : scale)] as const);
  return Object.fromEntries(values.filter(([, value]) => value !== 0));
}

function stateOf(
  own: PgoElement,
  manifold: string,
  kind: Kind,
  hasCentre: boolean,
  reading: Reading,
): [WrittenState, NonNullable<WrittenMolecule['nuclei']>] {
  const nuclei = own.children(TAGS[kind.type].nucleus);
  if (nuclei.length > 0) reading.unchecked('nuclei');
  const constants = constantsOf(own, constantNames(kind), reading);
  if (constants.theta) reading.unchecked('theta, taken with the factor 1/12');
  const ofLinear = (): Partial<WrittenState> => ({
    lambda: own.choice('Lambda', LAMBDAS),
    gerade: own.flag('gerade', true) || !hasCentre,
    RSquaredH: own.flag('RSquaredH', false),
    omegaOrder: ({ Auto: undefined, Normal: 'regular', Inverted: 'inverted' } as const)[
      own.choice('OmegaOrder', ['Auto', 'Normal', 'Inverted']) ?? 'Auto'
    ],
  });
  const state = {
    ...{ name: own.text('Name') ?? '', manifold, constants, spin: (own.whole('S', 20) ?? 0) / 2 },
    ...(kind.type === 'linear' ? ofLinear() : { symmetry: own.text('Symmetry') }),
    hyperfine: nuclei.map((nucleus) => constantsOf(nucleus, hyperfineNames(kind), reading)),
    gL: own.parameter('gL') ?? G_FACTORS.gL,
    gS: own.parameter('gS') ?? G_FACTORS.gS,
    gr: own.parameter('gr') ?? G_FACTORS.gr,
    width: Math.abs(own.parameter('Width') ?? 0) * reading.scale,
  };
  return [
    state,
    nuclei.map((nucleus) => ({
      spin: (nucleus.whole('Spin', 20) ?? 0) / 2,
      g: nucleus.parameter('g'),
      equivalentToNext: nucleus.flag('AsNext', false),
    })),
  ];
}

function frameOf(own: PgoElement, type: RotorType, reading: Reading): WrittenMolecule {
  if (type === 'linear') {
    const [symmetric = 1, antisymmetric = 1] = ['SymWt', 'AsymWt'].map((name) => own.whole(name, 1e15));
    return { type, weights: own.flag('Symmetric', false) ? { symmetric, antisymmetric } : undefined };
  }
  reading.unchecked('tops');
  const pointGroup = own.text('PointGroup') ?? (type === 'symmetric-top' ? 'C3v' : 'C1');
  const { weightNames } = pointGroupOf({ type, pointGroup, representation: 'Ir', c2zAxis: 'a', c2xAxis: 'c' });
  const weights = Object.fromEntries(
    weightNames.flatMap((name) =>
      [own.whole(weightAttribute(name), 1e15)].flatMap((weight) =>
        weight === undefined ? [] : [[name, weight] as const],
      ),
    ),
  );
  if (type === 'symmetric-top') return { type, pointGroup, weights };
  return {
    ...{ type, pointGroup, weights, c2zAxis: own.choice('C2zAxis', AXES), c2xAxis: own.choice('C2xAxis', AXES) },
    representation: own.choice('Representation', Object.keys(REPRESENTATIONS) as Model['representation'][]),
    reduction: own.flag('SReduction', false) ? 'S' : 'A',
  };
}

function moleculeOf(own: PgoElement, type: RotorType, reading: Reading): Omit<PgoMolecule, 'species'> {
  const frame = frameOf(own, type, reading);
  const [kind, hasCentre, tags] = [
    { type, reduction: frame.reduction ?? 'A' },
    type === 'linear' && frame.weights !== undefined,
    TAGS[type],
  ];
  const manifolds = own
    .children(tags.manifold)
    .map((manifold) => ({ manifold, name: manifold.text('Name') ?? '', states: manifold.children(tags.state) }))
    .filter(({ states }) => states.length > 0);
  if (manifolds.length === 0) throw own.refusal('has no state');
  const all = manifolds.flatMap(({ name, states }) =>
    states.map((state) => stateOf(state, name, kind, hasCentre, reading)),
  );
  const nuclei = all[0][1];
  if (
    all.some(([, other]) => String(other.map(({ spin }) => spin)) !== String(nuclei.map(({ spin }) => spin))) ||
    (own.whole('nNuclei', 8) ?? nuclei.length) !== nuclei.length
  )
    throw own.refusal('must have the same nuclei in every state, and as many as nNuclei');
  // PGOPHER lets states of different manifolds share a name.
  const nameOf = (manifold: string | undefined, state: string | undefined): string => {
    const name = state ?? all.find(([{ manifold: home }]) => home === manifold)?.[0].name ?? '';
    return all.filter(([other]) => other.name === name).length > 1 ? `${manifold} ${name}` : name;
  };
  const perturbations = manifolds.flatMap(({ manifold, name }) =>
    manifold.children(tags.perturbation).map((entry) => {
      const [op, nPower] = [entry.text('Op'), entry.whole('Npower', 12) ?? 0];
      if (op === 'Homog') reading.unchecked('the perturbation Homog');
      if (nPower % 2) throw entry.refusal('has an odd Npower, which is not supported');
      return {
        op,
        nPower,
        bra: nameOf(name, entry.text('Bra')),
        ket: nameOf(name, entry.text('Ket')),
        value: reading.scale * (entry.parameter('Value') ?? 0),
      };
    }),
  );
  const moments = own.children('TransitionMoments').flatMap((group) => {
    const [bra, ket] = [group.text('Bra'), group.text('Ket')];
    return group.children('SphericalTransitionMoment', 'CartesianTransitionMoment').map((entry) => {
      const [rank, doubled, isMagnetic] = [
        entry.whole('Rank', 8) ?? 1,
        entry.number('Component'),
        entry.flag('Magnetic', false),
      ];
      if (rank !== 1 || isMagnetic) reading.unchecked('Rank and Magnetic');
      if (doubled !== undefined && doubled % 2 !== 0)
        throw entry.refusal('has an odd Component, which is stored doubled');
      const strength = entry.parameter('Strength') ?? 1;
      return {
        ...{ rank, bra: nameOf(bra, entry.text('Bra')), ket: nameOf(ket, entry.text('Ket')) },
        ...(entry.element.tag.startsWith('Cartesian')
          ? { axis: entry.choice('Axis', AXES) ?? 'a' }
          : { component: doubled === undefined ? (type === 'asymmetric-top' ? 0 : undefined) : doubled / 2 }),
        strength: isMagnetic ? `${strength} uB` : rank === 1 ? `${strength} D` : strength,
      };
    });
  });
  const named = (attribute: string, usual: boolean, wanted: boolean): string[] =>
    manifolds.filter(({ manifold }) => manifold.flag(attribute, usual) === wanted).map(({ name }) => name);
  const states = all.map(([state]) => ({ ...state, name: nameOf(state.manifold, state.name) }));
  const doubled = own.whole('Jmax', 4000);
  return {
    ...{
      hasCentre,
      name: own.text('Name') ?? '',
      element: own.element,
      weight: own.parameter('Abundance') ?? 1,
      jMax: doubled && doubled / 2,
    },
    truncated: named('AutoQConverge', true, false),
    written: { ...frame, nuclei, states, perturbations, moments, initial: named('Initial', false, true) },
  };
}

function pgoOf(roots: readonly Element[]): PgoFile {
  if (roots.length !== 1 || roots[0].tag !== 'Mixture')
    throw new JobError([], 'is no .pgo file, whose root is one <Mixture>');
  const root = new PgoElement(roots[0]);
  const notes = new Set<string>();
  const units = root.choice('Units', ['cm1', 'cm-1', 'MHz']);
  if (units) notes.add('Units');
  const scale = units === 'MHz' ? MEGAHERTZ : 1;
  const reading = { scale, unchecked: (what: string) => void notes.add(what) };
  const given = root.choice('IntensityUnits', Object.values(INTENSITY_UNITS));
  const settings: Settings = { intensity: INTENSITIES.find((name) => INTENSITY_UNITS[name] === given) };
  for (const [key, name] of Object.entries({ ...TEMPERATURES, ...ENERGIES })) {
    const value = root.parameter(name);
    // A negative Tvib or Tspin stands for the temperature.
    if (value === undefined || (value < 0 && /^T(vib|spin)$/.test(name))) continue;
    if (key in TEMPERATURES ? value <= 0 : value < 0 && !name.startsWith('F'))
      throw root.refusal(`has ${name} = ${value}, which must be above zero`);
    settings[key as keyof typeof ENERGIES] = key in ENERGIES ? scale * value : value;
  }
  root.parameter('Foffset');
  const types = Object.keys(TAGS) as RotorType[];
  const molecules = root.children('Species').flatMap((species) => {
    const [doubled, concentration = 1] = [species.whole('Jmax', 4000), species.parameter('Concentration')];
    return species.children(...types.map((type) => TAGS[type].molecule)).map((entry) => {
      const own = moleculeOf(
        entry,
        types.find((type) => TAGS[type].molecule === entry.element.tag) ?? 'linear',
        reading,
      );
      return {
        ...own,
        species: species.element,
        weight: concentration * own.weight,
        jMax: own.jMax ?? (doubled && doubled / 2),
      };
    });
  });
  root.refuseTheRest();
  if (molecules.length === 0) throw new JobError([], 'has no molecule');
  const warnings = [...notes].map(
    (what) => `the names, doubling and signs of ${what} are not checked against PGOPHER; compare a few lines`,
  );
  return { root: root.element, scale, settings, molecules, warnings };
}

/** A fit reads the same file at every step. */
let last: { text: string; file: PgoFile } | undefined;

export async function readPgo(path: string, { readFile, warn }: PrepareContext): Promise<PgoFile> {
  const bytes = await readFile(path);
  if (bytes.length > LARGEST_FILE) throw new JobError([], `${path}: a .pgo file may have 50 MB`);
  const text = decodeText(bytes, path);
  try {
    const file = last?.text === text ? last.file : pgoOf(await parseXml(text));
    last = { text, file };
    for (const warning of file.warnings) warn(`${path}: ${warning}`);
    return file;
  } catch (error) {
    throw error instanceof JobError ? new JobError([], `${path}: ${error.message}`) : error;
  }
}
