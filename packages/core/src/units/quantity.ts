import { alternatives, JobError, quoted } from '../job/error.js';
import { unitScale, type QuantityKind } from './kinds.js';
import { toAscii } from './unit.js';

/** `natural` means that every quantity is a bare number, with ħ = k_B = 1. */
export type UnitSystem = 'laboratory' | 'natural';

// Numbers are apart by a blank, so that `330-345` is not two. The 1 of `1/s` belongs to the unit.
const NUMBER = /(?:^\s*|\s*,\s+|\s+)(?!1\s*\/)([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?)/iy;

/** Splits `"20 20 100 MHz"` into its numbers and its unit, which may be empty. */
export function splitQuantity(text: string): { numbers: number[]; unit: string } {
  const ascii = toAscii(text);
  if (/\d,\d/.test(ascii)) {
    throw new JobError(
      [],
      `${quoted(text)} has a comma between digits; write a decimal point, and blanks between values`,
    );
  }
  // In ASCII, 10⁸ would be 108.
  if (/\d[⁺⁻]?[⁰¹²³⁴-⁹]|\d\^/.test(text))
    throw new JobError([], `${quoted(text)} has a power of a number; write it as in 2.5e8`);
  const numbers: number[] = [];
  let end = 0;
  for (let match; (NUMBER.lastIndex = end), (match = NUMBER.exec(ascii)); end = NUMBER.lastIndex) {
    numbers.push(Number(match[1].replace(/d/i, 'e')));
  }
  return { numbers, unit: ascii.slice(end).trim() };
}

/** The jobs of a fit or a sweep repeat nearly all of their quantities. */
const recent = new WeakMap<QuantityKind, Map<string, number[]>>();
const RECENT = { entries: 200, characters: 100_000 };

/** The numbers of a bare number or a string, in internal units. */
export function readQuantity(value: unknown, kind: QuantityKind, units: UnitSystem): number[] {
  if (typeof value !== 'string' || units === 'natural' || value.length > RECENT.characters)
    return parseQuantity(value, kind, units);
  let known = recent.get(kind);
  if (!known || known.size >= RECENT.entries) recent.set(kind, (known = new Map<string, number[]>()));
  let numbers = known.get(value);
  if (!numbers) known.set(value, (numbers = parseQuantity(value, kind, units)));
  return numbers.slice();
}

function parseQuantity(value: unknown, kind: QuantityKind, units: UnitSystem): number[] {
  const bare = units === 'natural' || kind.usual.length === 0;
  const { numbers, unit } =
    typeof value === 'string' ? splitQuantity(value) : { numbers: typeof value === 'number' ? [value] : [], unit: '' };
  if (numbers.length === 0) {
    throw new JobError(
      [],
      `expected ${bare ? 'a number' : `${kind.name} such as "1 ${kind.usual[0]}"`}, but got ${quoted(value)}`,
    );
  }
  if (units === 'natural' && unit !== '')
    throw new JobError([], `with natural units write a bare number, not ${quoted(value)}`);
  if (/^[+-]\s*\.?\d/.test(unit))
    throw new JobError(
      [],
      `cannot read ${quoted(value)}; put blanks between values, and write a range as {from, to, points}`,
    );
  if (/\s(?!1\s*\/)[+-]?\d/.test(unit))
    throw new JobError([], `cannot read ${quoted(value)}; give one unit, after all the numbers`);
  // Zero is the same in every unit.
  if (unit === '' && !bare && numbers.some((number) => number !== 0)) {
    const example = quoted(`${numbers.join(' ')} ${kind.usual[0]}`);
    throw new JobError(
      [],
      `${quoted(value)} needs a unit, as in ${example}; ${kind.name} takes ${alternatives(kind.usual)}, among others`,
    );
  }
  const scale = unit === '' ? 1 : unitScale(unit, kind);
  const scaled = numbers.map((number) => number * scale);
  // Far beyond any physical value, and small enough that products of a few quantities stay finite.
  if (!scaled.every((number) => Math.abs(number) < 1e40)) throw new JobError([], `${quoted(value)} is out of range`);
  return scaled;
}
