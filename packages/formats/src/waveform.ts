/** Fields and currents that are linear between the rows of a table. A repeated time is a jump. */
import { JobError, unitScale, type DataResult, type QuantityKind, type Variable, type Vector } from '@spindrift/core';

/** In SI units. Times never decrease. */
export interface Waveform {
  readonly time: Float64Array;
  /** B in tesla for each row, if the table has any of its components. */
  readonly field?: readonly Vector[];
  /** In A, or as a density in A/m². */
  readonly current?: { readonly values: Float64Array; readonly isDensity: boolean };
}

const CURRENT: QuantityKind = { name: 'a current', usual: ['uA', 'MA/cm2'], scales: { A: 1, 'A/m2': 1 } };
const DENSITY: QuantityKind = { name: 'a current density', usual: ['MA/cm2'], scales: { 'A/m2': 1 } };

const COLUMNS = {
  time: /^(?:t|[Tt]ime)$/,
  x: /^(?:[BH]|field)x$/i,
  y: /^(?:[BH]|field)y$/i,
  z: /^(?:[BH]|field|magneticField)z?$/i,
  current: /^(?:I|J|current|currentDensity)$/i,
};

function isDensity(unit: string): boolean {
  try {
    return unitScale(unit, DENSITY) > 0;
  } catch {
    return false;
  }
}

function inSi(name: string, column: Variable, kind: 'time' | 'field' | QuantityKind, natural: boolean): Float64Array {
  const { values, unit } = column;
  const missing = values.findIndex((value) => !Number.isFinite(value));
  if (column.labels || missing >= 0)
    throw new JobError([], `row ${Math.max(0, missing) + 1} has no number for ${name}`);
  const isBare = unit === '' || unit === '1';
  if (natural && !isBare) throw new JobError([], `with natural units ${name} has no unit, but it is in ${unit}`);
  if (natural) return values;
  if (isBare) throw new JobError([], `${name} needs its unit in the header, as in "time (us),B (mT)"`);
  const scale = unitScale(unit, kind);
  return values.map((value) => value * scale);
}

/**
 * The waveform of a table from `readData`, with the columns `time` and any of `Bx`, `By`, `Bz` and `current`. A lone
 * `B` is along z. With `natural`, the columns have no units.
 */
export function waveformOf({ variables }: Pick<DataResult, 'variables'>, natural = false): Waveform {
  const names = Object.keys(variables);
  const unknown = names.find((name) => !Object.values(COLUMNS).some((pattern) => pattern.test(name)));
  if (unknown !== undefined)
    throw new JobError([], `has the column ${unknown}; a waveform's header names time, and B, Bx, By, Bz or current`);
  const [timeName, x, y, z, currentName] = Object.values(COLUMNS).map((pattern) => {
    const matches = names.filter((name) => pattern.test(name));
    if (matches.length > 1) throw new JobError([], `has both ${matches.join(' and ')}; keep one`);
    return matches.at(0);
  });
  if (timeName === undefined) throw new JobError([], 'has no column named time');
  if (names.length === 1) throw new JobError([], 'has only times; add a column B, Bx, By, Bz or current');

  const time = inSi(timeName, variables[timeName], 'time', natural);
  const back = time.findIndex((value, row) => row > 0 && value < time[row - 1]);
  if (back >= 0) throw new JobError([], `the time decreases in row ${back + 1}; repeat a time for a jump`);
  const parts = [x, y, z].map((name) => (name ? inSi(name, variables[name], 'field', natural) : undefined));
  const component = (axis: number, row: number): number => parts[axis]?.[row] ?? 0;
  return {
    time,
    ...(parts.some(Boolean) && {
      field: Array.from(time, (_, row): Vector => [component(0, row), component(1, row), component(2, row)]),
    }),
    ...(currentName !== undefined && {
      current: {
        values: inSi(currentName, variables[currentName], CURRENT, natural),
        isDensity: isDensity(variables[currentName].unit),
      },
    }),
  };
}
