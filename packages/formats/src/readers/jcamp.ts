/** One spectrum in JCAMP-DX (McDonald and Wilks 1988): XYDATA, plain or compressed, or XYPOINTS. */
import { JobError, quoted, variable, type Reader } from '@spindrift/core';
import { parseNumber } from './number.js';
import { textOf } from './text-of.js';

const MOST_POINTS = 5e7;
/** An exponent must have its sign, since E5 is also the compressed 55. */
const TOKEN = /[+-]?(?:\d+\.?\d*|\.\d+)(?:[Ee][+-]\d+)?|[@%A-Za-s][\d.]*|\?/g;
const PLAIN = /^[\s,;]*(?:[+-]?[\d.]+(?:[Ee][+-]?\d+)?(?:[\s,;]+|$))*$/;
/** The first digit of a value, of a difference and of a count of repeats. */
const [VALUES, DIFFERENCES, REPEATS] = ['ihgfedcba@ABCDEFGHI', 'rqponmlkj%JKLMNOPQR', ' STUVWXYZs'];
const UNITS: Partial<Record<string, readonly [string, string]>> = {
  '1/CM': ['wavenumber', 'cm-1'],
  'CM-1': ['wavenumber', 'cm-1'],
  HZ: ['frequency', 'Hz'],
  PPM: ['shift', 'ppm'],
  NANOMETERS: ['wavelength', 'nm'],
  MICROMETERS: ['wavelength', 'um'],
};

/** A row that ends in a difference has its last value repeated on the next, as a check. */
function ordinates(rows: readonly string[], count: number): number[] {
  const values: number[] = [];
  const isPlain = rows.every((row) => PLAIN.test(row) && /\d[\s,;]/.test(row));
  let isChecked = false;
  for (const row of rows) {
    const tokens = (isPlain ? row.match(/[^\s,;]+/g) : row.match(TOKEN)) ?? [];
    let difference: number | undefined;
    for (const [i, token] of tokens.slice(1).entries()) {
      const digitOf = (digits: string): number => {
        const first = digits.indexOf(token[0]) - 9;
        return (first < 0 ? -1 : 1) * Number(Math.abs(first) + token.slice(1));
      };
      const last = values[values.length - 1];
      if (REPEATS.includes(token[0])) {
        const repeats = Math.min(count + 1 - values.length, Number(REPEATS.indexOf(token[0]) + token.slice(1)) - 1);
        for (let k = 1; k <= repeats; k++) values.push(last + k * (difference ?? 0));
      } else if (DIFFERENCES.includes(token[0])) values.push(last + (difference = digitOf(DIFFERENCES)));
      else {
        const value = VALUES.includes(token[0]) ? digitOf(VALUES) : parseNumber(token);
        difference = undefined;
        if (i > 0 || !isChecked) values.push(value);
        else if (Math.abs(value - last) > 1e-9 * Math.abs(last) && values.length < count)
          throw new JobError([], `the check value of the row ${quoted(row)} is not the last of the row before`);
      }
    }
    isChecked = difference !== undefined;
  }
  return values;
}

export const jcamp: Reader = {
  name: 'jcamp',
  summary: 'A spectrum in JCAMP-DX',
  extensions: ['jdx', 'dx', 'jcm'],
  read(file) {
    const records = new Map<string, string[]>();
    for (const record of textOf(file)
      .replaceAll('−', '-')
      .replace(/\$\$.*/g, '')
      .split(/^[ \t]*##/m)) {
      const [label, rest] = [record.slice(0, record.indexOf('=')), record.slice(record.indexOf('=') + 1)];
      const key = label.toUpperCase().replace(/[\s_/-]/g, '');
      if (records.has(key) && key.startsWith('XY'))
        throw new JobError([], 'has several spectra; save the one that is wanted alone');
      records.set(
        key,
        rest.split(/\r\n|\r|\n/).map((row) => row.trim()),
      );
    }
    const numberOf = (key: string, usual?: number): number => {
      const value = records.has(key) ? parseNumber(records.get(key)?.[0] ?? '') : usual;
      if (value === undefined || Number.isNaN(value)) throw new JobError([], `needs a number in ##${key}`);
      return value;
    };
    const rows = (records.get('XYDATA') ?? records.get('XYPOINTS'))?.slice(1).filter((row) => row !== '');
    if (!rows) throw new JobError([], 'has no ##XYDATA or ##XYPOINTS; NTUPLES and peak tables are not read');
    const count = numberOf('NPOINTS');
    if (!(count >= 2 && count <= MOST_POINTS)) throw new JobError([], `##NPOINTS must be from 2 to ${MOST_POINTS}`);
    const pairs = records.has('XYDATA')
      ? undefined
      : rows
          .join(' ')
          .split(/[\s,;]+/)
          .filter((own) => own !== '')
          .map(parseNumber);
    const y = pairs?.filter((_, i) => i % 2 === 1) ?? ordinates(rows, count);
    if (y.length !== count) throw new JobError([], `has ${y.length} points, but ##NPOINTS is ${count}`);
    const [start, step] = pairs
      ? [0, numberOf('XFACTOR', 1)]
      : [numberOf('FIRSTX'), (numberOf('LASTX') - numberOf('FIRSTX')) / (count - 1)];
    const written = records.get('XUNITS')?.[0] ?? '';
    const [name, unit] = UNITS[written.toUpperCase()] ?? ['x', written];
    const [along, factor] = [{ dims: [name], shape: [count] }, numberOf('YFACTOR', 1)];
    return {
      variables: {
        [name]: variable({
          ...along,
          unit,
          values: Float64Array.from(y, (_, i) => start + step * (pairs?.[2 * i] ?? i)),
        }),
        spectrum: variable({ ...along, unit: '', values: Float64Array.from(y, (value) => factor * value) }),
      },
      plots: [{ kind: 'lines', x: name, y: ['spectrum'] }],
    };
  },
};
