import { constants } from '../constants.js';
import { alternatives, JobError, quoted } from '../job/error.js';
import { parseUnit, sameDimension, type Unit } from './unit.js';

/** What a key measures, and so which units it takes. */
export interface QuantityKind {
  /** With its article, for messages: `an energy`. */
  readonly name: string;
  /** The units to suggest; none for a plain number. */
  readonly usual: readonly string[];
  /** For each dimension that is accepted, one of its units and the internal value of that unit. */
  readonly scales: Readonly<Record<string, number>>;
}

const { hbar, boltzmann, bohrMagneton, electronG } = constants;
const TURN = 2 * Math.PI;
const ENERGY = {
  Hz: TURN,
  J: 1 / hbar,
  'm-1': TURN * constants.speedOfLight,
  K: boltzmann / hbar,
  'J/mol': 1 / (hbar * constants.avogadro),
};

/** Internal units are SI, except that energies and frequencies are angular frequencies: E/ħ in rad/s. */
export const KINDS = {
  number: { name: 'a plain number', usual: [], scales: { '1': 1 } },
  energy: { name: 'an energy', usual: ['MHz', 'cm-1', 'meV', 'K'], scales: ENERGY },
  frequency: { name: 'a frequency', usual: ['GHz', 'MHz', 'kHz'], scales: ENERGY },
  hyperfine: {
    name: 'a hyperfine coupling',
    usual: ['MHz', 'mT', 'G', 'cm-1'],
    scales: { ...ENERGY, T: (electronG * bohrMagneton) / hbar },
  },
  temperature: {
    name: 'a temperature',
    usual: ['K'],
    scales: Object.fromEntries(Object.entries(ENERGY).map(([unit, scale]) => [unit, scale / ENERGY.K])),
  },
  field: { name: 'a magnetic field', usual: ['mT', 'G', 'T'], scales: { T: 1, 'A/m': constants.vacuumPermeability } },
  rate: { name: 'a rate', usual: ['1/s', '1/us'], scales: { '1/s': 1, 'rad/s': 1, 'rad2/s': 1 } },
  time: { name: 'a time', usual: ['ns', 'ps', 'us', 's'], scales: { s: 1 } },
  angle: { name: 'an angle', usual: ['deg', 'rad'], scales: { rad: 1 } },
  length: { name: 'a length', usual: ['angstrom', 'nm'], scales: { m: 1 } },
  shift: { name: 'a chemical shift', usual: ['ppm'], scales: { '1': 1 } },
  gyromagneticRatio: { name: 'a gyromagnetic ratio γ/2π', usual: ['MHz/T'], scales: { 'Hz/T': TURN } },
} as const satisfies Record<string, QuantityKind>;

export type KindName = keyof typeof KINDS;

export function resolveKind(kind: KindName | QuantityKind): QuantityKind {
  return typeof kind === 'string' ? KINDS[kind] : kind;
}

/** The internal value of one `unit` of a kind of quantity. */
export function unitScale(unit: string, kind: KindName | QuantityKind): number {
  const { name, usual, scales } = resolveKind(kind);
  const remedy = usual.length > 0 ? `use ${alternatives(usual)}` : 'leave the unit out';
  let given: Unit;
  try {
    given = parseUnit(unit);
  } catch (error) {
    throw error instanceof JobError ? new JobError([], `${error.reason}; ${remedy}`) : error;
  }
  for (const [reference, scale] of Object.entries(scales)) {
    const parsed = parseUnit(reference);
    // Whoever writes a frequency in 1/s may mean an angular one, so only Hz is multiplied by 2π.
    if (sameDimension(given, parsed) && (!reference.includes('Hz') || unit.includes('Hz'))) {
      return (scale * given.factor) / parsed.factor;
    }
  }
  throw new JobError([], `${quoted(unit)} is not a unit of ${name}; ${remedy}`);
}
