/** The values of a sweep's entries, and the dimensions that they span. */
import { below, isUnit, JobError, quoted, readAxis, splitQuantity, suggest } from '@spindrift/core';
import { variable, type Variable } from '@spindrift/core';
import { amountOf, amountsOf, valueIn, write, type Amount, type Written } from '../study/amount.js';
import { sizeOf } from '../study/arrays.js';
import { listOf } from '../study/paths.js';
import type { SweepEntry } from '../study/schema.js';

const MOST_POINTS = 10_000_000;

export interface SweptValues {
  readonly name: string;
  /** Its place among the dimensions. */
  readonly dimension: number;
  readonly coordinate: Variable;
  /** The same quantity in each unit that the entry uses. */
  inEachUnit(index: number): Written[];
  at(index: number): Written;
}

export interface Axes {
  readonly entries: readonly SweptValues[];
  readonly dims: readonly string[];
  readonly shape: readonly number[];
  readonly count: number;
}

export function axesOf(sweep: readonly SweepEntry[]): Axes {
  const [entries, dims, shape]: [SweptValues[], string[], number[]] = [[], [], []];
  for (const [i, { name, values, with: leader }] of sweep.entries()) {
    const earlier = entries.map((entry) => entry.name);
    if (earlier.includes(name)) throw new JobError(['sweep', i, 'name'], `two entries are named ${name}`);
    if (leader !== undefined && !earlier.includes(leader))
      throw new JobError(
        ['sweep', i, 'with'],
        `no earlier entry is named ${quoted(leader)}; ${suggest(leader, earlier)}`,
      );
    const { fields, ...read } = below(['sweep', i, 'values'], () => readValues(values));
    const { length } = fields.values;
    const dimension = leader === undefined ? dims.push(name) - 1 : entries[earlier.indexOf(leader)].dimension;
    if ((shape[dimension] ??= length) !== length)
      throw new JobError(['sweep', i, 'values'], `has ${length} values, but ${leader} has ${shape[dimension]}`);
    const coordinate = variable({ dims: [dims[dimension]], shape: [length], ...fields });
    entries.push({ name, dimension, coordinate, ...read });
  }
  const count = sizeOf(shape);
  if (count > MOST_POINTS) throw new JobError(['sweep'], `has ${count} points, and may have ${MOST_POINTS}`);
  return { entries, dims, shape, count };
}

/** The index along each dimension of a point in row-major order. */
export function indicesOf(shape: readonly number[], point: number): number[] {
  const indices = shape.map(() => 0);
  for (let d = shape.length - 1; d >= 0; point = Math.floor(point / shape[d--])) indices[d] = point % shape[d];
  return indices;
}

type ReadValues = Pick<SweptValues, 'at' | 'inEachUnit'> & { fields: Omit<Variable, 'dims' | 'shape'> };

function readValues(values: SweepEntry['values']): ReadValues {
  if (typeof values === 'object' && 'points' in values) {
    const { unit, inEachUnit } = unitsOf([amountOf(values.from, ['from']), amountOf(values.to, ['to'])]);
    const read = (end: unknown): number[] => [valueIn(amountOf(end as Written, []), unit, [], true)];
    // Rounding keeps whole numbers whole.
    const numbers = readAxis(values, read).map((value) => Number(value.toPrecision(15)));
    return {
      fields: { unit: unit || '1', values: numbers },
      at: (i) => write({ value: numbers[i], unit }),
      inEachUnit: (i) => inEachUnit(numbers[i]),
    };
  }
  const list =
    typeof values === 'string' && isQuantity(values, Infinity) ? amountsOf(values, []).map(write) : listOf(values);
  const at = (i: number): Written => list[i];
  if (!list.every((entry) => isQuantity(entry, 1))) {
    const fields = { unit: '1', values: Float64Array.from(list.keys()), labels: list.map(String) };
    return { fields, at, inEachUnit: () => [] };
  }
  const amounts = amountsOf(list, []);
  const { unit, inEachUnit } = unitsOf(amounts);
  const numbers = Float64Array.from(amounts, (amount, i) => valueIn(amount, unit, [i], true));
  return { fields: { unit: unit || '1', values: numbers }, at, inEachUnit: (i) => inEachUnit(numbers[i]) };
}

/** The coordinate takes the first unit. */
function unitsOf(amounts: readonly Amount[]): { unit: string; inEachUnit: (value: number) => Written[] } {
  const units = [...new Set(amounts.map(({ unit }) => unit))].filter((unit) => unit !== '');
  const unit = units.at(0) ?? '';
  const inEachUnit = (value: number): Written[] =>
    units.map((other) => write({ value: valueIn({ value, unit }, other, [], true), unit: other }));
  return { unit, inEachUnit };
}

/** `14N`, `4 K.dsc` and a vector are labels. A misspelt unit is not, so that it is refused. */
function isQuantity(value: Written, mostNumbers: number): boolean {
  if (typeof value === 'number') return true;
  if (!/^\s*[-+−]?[\d.]+(e[-+]?\d+)?(\s|$)/i.test(value) || /\d,\d/.test(value)) return false;
  const { numbers, unit } = splitQuantity(value);
  return numbers.length > 0 && numbers.length <= mostNumbers && (isUnit(unit) || !unit.includes('.'));
}
