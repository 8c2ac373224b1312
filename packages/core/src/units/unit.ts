import { constants } from '../constants.js';
import { JobError, quoted } from '../job/error.js';

/** `factor` times a product of powers of kg, m, s, A, K, mol and rad. */
export interface Unit {
  readonly factor: number;
  readonly dimension: readonly number[];
}

const BASE = ['kg', 'm', 's', 'A', 'K', 'mol', 'rad'];
const ONE: Unit = { factor: 1, dimension: BASE.map(() => 0) };

// prettier-ignore
const PREFIXES = new Map(Object.entries({
  y: 1e-24, z: 1e-21, a: 1e-18, f: 1e-15, p: 1e-12, n: 1e-9, u: 1e-6, m: 1e-3, c: 1e-2, d: 0.1,
  da: 10, h: 100, k: 1e3, M: 1e6, G: 1e9, T: 1e12, P: 1e15, E: 1e18, Z: 1e21, Y: 1e24,
}));

type Definitions = Record<string, [factor: number, of: string]>;

// prettier-ignore
const PREFIXED: Definitions = {
  g: [1e-3, 'kg'], Hz: [1, '1/s'], N: [1, 'kg m/s2'], Pa: [1, 'N/m2'], J: [1, 'N m'], W: [1, 'J/s'], C: [1, 'A s'],
  V: [1, 'W/A'], F: [1, 'C/V'], ohm: [1, 'V/A'], S: [1, 'A/V'], Wb: [1, 'V s'], T: [1, 'Wb/m2'], H: [1, 'Wb/A'],
  L: [1e-3, 'm3'], sr: [1, 'rad2'], G: [1e-4, 'T'], Oe: [250 / Math.PI, 'A/m'], cal: [4.184, 'J'],
  eV: [constants.elementaryCharge, 'J'],
};

// prettier-ignore
const PLAIN: Definitions = {
  angstrom: [1e-10, 'm'], bohr: [constants.bohrRadius, 'm'], u: [constants.atomicMass, 'kg'],
  hartree: [constants.hartree, 'J'], debye: [1e-21 / constants.speedOfLight, 'C m'], D: [1, 'debye'],
  uB: [constants.bohrMagneton, 'J/T'], uN: [constants.nuclearMagneton, 'J/T'],
  R: [constants.boltzmann * constants.avogadro, 'J/(mol K)'], ppm: [1e-6, '1'], deg: [Math.PI / 180, 'rad'],
};

function multiplied(a: Unit, b: Unit, power: number): Unit {
  return { factor: a.factor * b.factor ** power, dimension: a.dimension.map((own, i) => own + power * b.dimension[i]) };
}

function lookUp(symbol: string, ...tables: Definitions[]): Unit | undefined {
  if (BASE.includes(symbol)) return { factor: 1, dimension: BASE.map((base) => Number(base === symbol)) };
  const definition = tables.find((table) => Object.hasOwn(table, symbol))?.[symbol];
  return definition && multiplied({ ...ONE, factor: definition[0] }, parseUnit(definition[1]), 1);
}

/** A whole symbol wins over a prefixed one: `uN` is the nuclear magneton. */
function namedUnit(symbol: string): Unit {
  const whole = lookUp(symbol, PLAIN, PREFIXED);
  if (whole) return whole;
  for (const [prefix, factor] of PREFIXES) {
    const rest = symbol.startsWith(prefix) && symbol.slice(prefix.length);
    const unit = rest && rest !== 'kg' && lookUp(rest, PREFIXED);
    if (unit) return { ...unit, factor: factor * unit.factor };
  }
  const common = ['MHz', 'GHz', 'kHz', 'THz', 'mT', 'meV', ...BASE, ...Object.keys({ ...PLAIN, ...PREFIXED })];
  const guess = common.find((name) => name.toLowerCase() === symbol.toLowerCase());
  throw new JobError([], `unknown unit ${quoted(symbol)}${guess ? ` (did you mean ${guess}?)` : ''}`);
}

/** Typeset spellings in ASCII: `µs`, `cm⁻¹`, `Å`, `°`, a typeset minus. */
export function toAscii(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replace(/μ_?/g, 'u')
    .replace(/Å/g, 'angstrom')
    .replace(/Ω/g, 'ohm')
    .replace(/°/g, 'deg')
    .replace(/[·⋅*]/g, ' ');
}

const parsed = new Map<string, Unit>();

/** Parses products (a blank), quotients, brackets and trailing powers: `J/(kg K)`, `cm3 K/mol`, `u0.5 angstrom`. */
export function parseUnit(text: string): Unit {
  const known = parsed.get(text);
  if (known) return known;
  const malformed = (): JobError => new JobError([], `cannot read the unit ${quoted(text)}`);
  if (text.length > 100) throw malformed();
  const tokens = toAscii(text).match(/(?:[A-Za-z]+|\))(?:\^?[+-]?\d+(?:\.\d+)?)?|\S/g) ?? [];
  const groups = [{ unit: ONE, sign: 1 }];
  for (const [index, token] of tokens.entries()) {
    const [, symbol, power = '1'] = /^([A-Za-z]+|.)\^?(.+)?$/u.exec(token) ?? [];
    if (symbol === '(') groups.push({ unit: ONE, sign: 1 });
    else if (symbol === '/' && index > 0 && tokens[index - 1] !== '/') groups[groups.length - 1].sign = -1;
    else {
      const closed = symbol === ')' && groups.length > 1 ? groups.pop() : undefined;
      const isOne = symbol === '1' && (tokens.length === 1 || tokens[index + 1] === '/');
      const unit = isOne ? ONE : /^[A-Za-z]/.test(symbol) ? namedUnit(symbol) : closed?.sign === 1 && closed.unit;
      if (!unit) throw malformed();
      const group = groups[groups.length - 1];
      groups[groups.length - 1] = { unit: multiplied(group.unit, unit, group.sign * Number(power)), sign: 1 };
    }
  }
  if (groups.length > 1 || groups[0].sign < 0) throw malformed();
  if (parsed.size < 1000) parsed.set(text, groups[0].unit);
  return groups[0].unit;
}

export function sameDimension(a: Unit, b: Unit): boolean {
  return a.dimension.every((power, i) => Math.abs(power - b.dimension[i]) < 1e-9);
}

function known(text: string): Unit | undefined {
  try {
    return text.trim() === '' ? undefined : parseUnit(text);
  } catch (error) {
    if (error instanceof JobError) return undefined;
    throw error;
  }
}

export function isUnit(text: string): boolean {
  return known(text) !== undefined;
}

/** How many of `to` make one `from`; nothing unless they are spelt alike, or known and of one dimension. */
export function unitRatio(from: string, to: string): number | undefined {
  if (from === to) return 1;
  const [a, b] = [known(from), known(to)];
  return a && b && sameDimension(a, b) ? a.factor / b.factor : undefined;
}
