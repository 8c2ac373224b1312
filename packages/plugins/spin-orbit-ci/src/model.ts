/** What defines the surfaces of a molecule, apart from its geometry: checked, and as plain data. */
import { JobError, quoted, suggest } from '@spindrift/core';
import { binomial, chargeOf } from '@spindrift/fermions';
import { range, total } from '@spindrift/numerics';
import type { Overrides } from './files/external.js';
import { elementOf, type Element } from './nddo/element.js';
import { FREE_ATOMS, PUBLISHED, type HamiltonianName } from './nddo/published.js';
import { WAVENUMBERS } from './units.js';

export const OCCUPATIONS = ['floating', 'integer', 'equal'] as const;
// prettier-ignore
export const SPIN_NAMES = [
  'singlet', 'doublet', 'triplet', 'quartet', 'quintet', 'sextet', 'septet', 'octet', 'nonet', 'decet', 'undecet',
  'duodecet', 'tredecet',
] as const;
export type StateCounts = 'all' | Readonly<Partial<Record<(typeof SPIN_NAMES)[number], number>>>;

/** The least distance of two atoms, in ångström. */
export const CLOSEST = 0.3;
const MOST_ORBITALS = 12;
const MOST_COMPONENTS = 4000;
/** ξ of the free atoms in cm⁻¹: those of Granucci and Persico (2011), and some that no table of levels has confirmed. */
const ATOMIC: Readonly<Record<string, number>> = { H: 0, C: 28.6, Si: 149, Br: 2457 };
const UNCHECKED: Readonly<Record<string, number>> = { O: 151, F: 269, S: 382, Cl: 588, I: 5069 };

export interface ActiveSpace {
  readonly electrons: number;
  readonly orbitals: number;
  readonly occupation: (typeof OCCUPATIONS)[number];
  /** In eV. */
  readonly width: number;
}

export interface Model {
  readonly elements: readonly Element[];
  /** The number of doubly occupied orbitals below the active ones. */
  readonly core: number;
  readonly active: ActiveSpace;
  /** The model space, by ascending spin. `all` is the number of multiplets that the CI has. */
  readonly spins: readonly { readonly multiplicity: number; readonly count: number; readonly all: number }[];
  /** For each atom, in eV. */
  readonly xi: readonly number[];
  readonly scfTolerance: number;
  readonly scfIterations: number;
}

interface Choices extends Pick<Model, 'active' | 'scfTolerance' | 'scfIterations'> {
  readonly symbols: readonly string[];
  readonly hamiltonian: HamiltonianName;
  readonly charge: number;
  readonly overrides?: Overrides;
  /** In eV. */
  readonly spinOrbit?: 'atomic' | Readonly<Record<string, number>>;
  readonly states?: StateCounts;
}

type Warn = (message: string) => void;

function elementsOf({ symbols, hamiltonian, overrides }: Choices): Element[] {
  const known = Object.keys(PUBLISHED[hamiltonian]);
  const kinds = [...new Set(symbols)].map((symbol) => {
    if (known.includes(symbol)) return [symbol, elementOf(hamiltonian, symbol, overrides?.[symbol])] as const;
    const reason = `${hamiltonian} has no parameters for the element ${symbol}; it has ${known.join(', ')}`;
    throw new JobError(['system', 'hamiltonian'], reason);
  });
  const bySymbol = Object.fromEntries(kinds);
  return symbols.map((symbol) => bySymbol[symbol]);
}

function coreOf(elements: readonly Element[], { charge, active: { electrons, orbitals } }: Choices): number {
  const refusal = (key: string, reason: string): JobError => new JobError(['system', 'active', key], reason);
  const valence = total(elements.map((own) => own.valence)) - charge;
  const core = (valence - electrons) / 2;
  if (orbitals > MOST_ORBITALS) throw refusal('orbitals', `may be at most ${MOST_ORBITALS}, but is ${orbitals}`);
  if (electrons > 2 * orbitals) throw refusal('electrons', `${orbitals} orbitals hold at most ${2 * orbitals}`);
  if (core < 0) throw refusal('electrons', `the molecule has only ${valence} valence electrons`);
  if (!Number.isInteger(core))
    throw refusal(
      'electrons',
      `leaves an odd number of core electrons, ${2 * core} of ${valence}; take one more or fewer, or mend the charge`,
    );
  const left = total(elements.map((own) => own.orbitals)) - core;
  if (orbitals > left)
    throw refusal('orbitals', `only ${Math.max(0, left)} orbitals lie above the ${core} of the core`);
  return core;
}

function spinsOf({ active: { electrons, orbitals }, states }: Choices): Model['spins'] {
  const determinants = (twiceM: number): number =>
    binomial(orbitals, (electrons + twiceM) / 2) * binomial(orbitals, (electrons - twiceM) / 2);
  const spins = SPIN_NAMES.map((name, twice) => {
    const all = (electrons + twice) % 2 ? 0 : determinants(twice) - determinants(twice + 2);
    const count = states === 'all' ? all : states ? (states[name] ?? 0) : Math.min(all, Number(twice < 3));
    if (count <= all) return { multiplicity: twice + 1, count, all };
    const reason = `asks for ${count}, but the CI of ${electrons} electrons in ${orbitals} orbitals has ${all} ${name} states`;
    throw new JobError(['experiment', 'states', name], reason);
  }).filter(({ count }) => count > 0);
  const components = componentCount({ spins });
  if (components === 0) throw new JobError(['experiment', 'states'], 'needs at least one state');
  if (components > MOST_COMPONENTS)
    throw new JobError(
      ['experiment', 'states'],
      `gives ${components} spin-mixed states, and may give ${MOST_COMPONENTS}; ask for the lowest few of each spin`,
    );
  return spins;
}

function xiOf({ symbols, spinOrbit = {} }: Choices, warn: Warn): number[] {
  const kinds = [...new Set(symbols)];
  if (spinOrbit === 'atomic') {
    for (const symbol of kinds.filter((own) => !(own in ATOMIC)))
      warn(
        symbol in UNCHECKED
          ? `system.spinOrbit: ξ = ${UNCHECKED[symbol]} cm-1 for ${symbol} is not checked against tables of atomic levels`
          : `system.spinOrbit: there is no atomic value for ${symbol}, so its ξ is 0`,
      );
    return symbols.map((symbol) => (ATOMIC[symbol] ?? UNCHECKED[symbol] ?? 0) / WAVENUMBERS);
  }
  const names = symbols.map((symbol, k) => symbol + (k + 1));
  for (const [key, value] of Object.entries(spinOrbit)) {
    const path = ['system', 'spinOrbit', key];
    if (!Object.hasOwn(FREE_ATOMS, key) && !names.includes(key))
      throw new JobError(path, `${quoted(key)} is no element or atom here; ${suggest(key, [...kinds, ...names])}`);
    if (/^H\d*$/.test(key) && value !== 0) throw new JobError(path, 'hydrogen has no p shell; leave it out');
  }
  const xi = symbols.map((symbol, k): number | undefined => spinOrbit[names[k]] ?? spinOrbit[symbol]);
  const heavy = new Set(symbols.filter((symbol, k) => xi[k] === undefined && chargeOf(symbol) > 9));
  if (heavy.size > 0) warn(`system.spinOrbit gives no ξ for ${[...heavy].join(', ')}, so 0 is taken`);
  return xi.map((value) => value ?? 0);
}

export function modelOf(choices: Choices, warn: Warn): Model {
  const { active, scfTolerance, scfIterations } = choices;
  const elements = elementsOf(choices);
  const [core, spins] = [coreOf(elements, choices), spinsOf(choices)];
  return { elements, core, active, spins, xi: xiOf(choices, warn), scfTolerance, scfIterations };
}

export function componentCount({ spins }: Pick<Model, 'spins'>): number {
  return total(spins.map(({ multiplicity, count }) => multiplicity * count));
}

export interface State {
  /** Its place in `Model.spins`, and among the multiplets of that spin. */
  readonly spin: number;
  readonly index: number;
  readonly multiplicity: number;
  readonly label: string;
  /** The place of its component m = S. */
  readonly component: number;
}

/** The spin-free states, in the order of the results. */
export function statesOf({ spins }: Pick<Model, 'spins'>): State[] {
  let next = 0;
  return spins.flatMap(({ multiplicity, count }, spin) =>
    range(count).map((index) => {
      const letter = 'SDTQQ'.charAt(multiplicity - 1);
      const label = letter ? letter + (index + Number(multiplicity > 2)) : `${SPIN_NAMES[multiplicity - 1]} ${index}`;
      next += multiplicity;
      return { spin, index, multiplicity, label, component: next - multiplicity };
    }),
  );
}
