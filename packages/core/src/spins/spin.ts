import { z } from 'zod';
import { constants } from '../constants.js';
import { diagonal, inMolecule, scaled, tensorOf, vectorOf, type Tensor, type Vector } from '../geometry.js';
import { alternatives, JobError, quoted, suggest } from '../job/error.js';
import type { Quantities } from '../job/quantities.js';
import type { UnitSystem } from '../units/quantity.js';
import { isotope, isotopesOf } from './isotopes.js';

/** One spin. An entry with `count` becomes that many. */
export interface Site {
  readonly name: string;
  /** `electron`, `muon`, or an isotope such as `14N`. */
  readonly type: string;
  readonly spin: number;
  /** The magnetic moment is ħ·gyromagnetic·S: −μ_B g/ħ for an electron, γ for a nucleus. */
  readonly gyromagnetic: Tensor;
  /** G of the Zeeman term B·G·S, in rad/(s T), with the chemical shift. */
  readonly zeeman: Tensor;
  readonly position?: Vector;
}

/** r_b − r_a. `user` names what needs it, for the refusal. */
export function bondVector(a: Site, b: Site, user: string): Vector {
  const [from, to] = [a, b].map(({ name, position }) => {
    if (!position) throw new JobError([], `${user} needs the position of the spin ${name}`);
    return position;
  });
  const r = vectorOf((axis) => to[axis] - from[axis]);
  if (Math.hypot(...r) < 1e-15) throw new JobError([], `the spins ${a.name} and ${b.name} have the same position`);
  return r;
}

/** In natural units the Zeeman term of an electron is B·S, unless the job gives a g. */
function defaultG(units: UnitSystem): number {
  return units === 'natural' ? 1 : constants.electronG;
}

/** The keys of one entry of `spins`. */
export function spinKeys<Written>(words: Quantities<Written>) {
  return {
    name: z.string().optional().describe('How terms and paths refer to it; its place in the list serves too'),
    type: z
      .string({ error: ({ input }) => `expected electron, muon or an isotope such as 14N, but got ${quoted(input)}` })
      .describe('electron, muon, or an isotope such as 14N'),
    spin: z.number().nonnegative().multipleOf(0.5).max(1000).optional().describe('Of an electron; 0.5 if left out'),
    g: words.tensor('number').optional().describe("Of an electron; the free electron's if left out"),
    gFrame: words.frame().unwrap().optional().describe('Euler angles of the axes of g'),
    gamma: words.scalar('gyromagneticRatio').optional().describe("Replaces a nucleus's γ/2π"),
    shift: words.tensor('shift').optional().describe('Chemical shift δ of a nucleus'),
    shiftFrame: words.frame().unwrap().optional().describe('Euler angles of the axes of the shift'),
    abundances: z
      .record(z.string(), z.number().nonnegative())
      .optional()
      .describe('Of an element, in solvers that mix isotopes: replaces the natural ones, as in {63Cu: 0.9, 65Cu: 0.1}'),
    position: words.vector('length').optional().describe('For dipolar terms'),
    count: z.int().min(1).max(1000).default(1).describe('So many equivalent copies'),
  };
}

export function spinsSchema<Written>(words: Quantities<Written>) {
  const spin = z.strictObject(spinKeys(words));
  const defaults = { spin: 0.5, g: defaultG(words.units), gFrame: words.frame().def.defaultValue };
  const parsedDefaults = spin.partial().parse(defaults);
  const entry = spin
    .meta({
      if: { properties: { type: { const: 'electron' } } },
      then: {
        properties: Object.fromEntries(Object.entries(defaults).map(([key, value]) => [key, { default: value }])),
      },
    })
    .transform((given): typeof given => (given.type === 'electron' ? { ...parsedDefaults, ...given } : given));
  return z.array(entry).min(1).max(10_000).describe('The spins');
}

export type ParsedSpin = z.output<ReturnType<typeof spinsSchema>>[number];

export function siteOf(entry: ParsedSpin, index: number, units: UnitSystem): Site {
  const { name = String(index), type, position } = entry;
  const foreign =
    type === 'electron' ? (['gamma', 'shift', 'shiftFrame'] as const) : (['spin', 'g', 'gFrame'] as const);
  const misplaced = foreign.find((key) => entry[key] !== undefined);
  if (misplaced) {
    throw new JobError(
      [misplaced],
      type === 'electron'
        ? 'is a key of nuclei; an electron has g'
        : `is a key of electrons; ${type} brings its own spin, and takes gamma and shift`,
    );
  }

  if (entry.abundances)
    throw new JobError(
      ['abundances'],
      'natural isotope mixtures are not supported here; they need an element as the type, and the solver powder-epr',
    );

  if (type === 'electron') {
    const { bohrMagneton, hbar } = constants;
    const free = defaultG(units);
    const g = inMolecule(entry.g ?? diagonal([free, free, free]), entry.gFrame ?? [0, 0, 0]);
    const zeeman = scaled(g, units === 'natural' ? 1 : bohrMagneton / hbar);
    return { name, type, spin: entry.spin ?? 0.5, gyromagnetic: scaled(zeeman, -1), zeeman, position };
  }
  const { spin, gamma: tabulated } = particle(type);
  if (units === 'natural' && entry.gamma === undefined)
    throw new JobError(['gamma'], `is missing; the tabulated value for ${type} has no meaning in natural units`);
  const gamma = entry.gamma ?? tabulated;
  const shift = inMolecule(entry.shift ?? diagonal([0, 0, 0]), entry.shiftFrame ?? [0, 0, 0]);
  const zeeman = tensorOf((i, j) => -gamma * (Number(i === j) + shift[i][j]));
  return { name, type, spin, gyromagnetic: diagonal([gamma, gamma, gamma]), zeeman, position };
}

function particle(type: string): { spin: number; gamma: number } {
  if (type === 'muon') return { spin: 0.5, gamma: (2 * constants.muonMagneticMoment) / constants.hbar };
  const nucleus = isotope(type);
  if (nucleus) return { spin: nucleus.spin, gamma: (nucleus.g * constants.nuclearMagneton) / constants.hbar };

  const letters = type.replace(/[^A-Za-z]/g, '');
  const element = letters.charAt(0).toUpperCase() + letters.slice(1).toLowerCase();
  const known = isotopesOf(element).map(({ nucleons }) => `${nucleons}${element}`);
  if (known.length === 0)
    throw new JobError(
      ['type'],
      `${quoted(type)} is not known; ${suggest(type, ['electron', 'muon', 'an isotope such as 14N'])}`,
    );
  const reason =
    type === element
      ? `${type} means a natural isotope mixture, which is not supported`
      : `${quoted(type)} is not in the isotope table`;
  throw new JobError(['type'], `${reason}; name one isotope: ${alternatives(known)}`);
}
