/** Integrals over orthonormal orbitals, as Knowles and Handy (1989) list them. */
import { JobError, quoted } from '@spindrift/core';
import type { ActiveIntegrals } from '@spindrift/fermions';
import { decodeText, parseNumber } from '@spindrift/formats';

const MOST_ORBITALS = 1000;

export interface Fcidump {
  readonly size: number;
  readonly electrons: number;
  readonly twiceSpin: number;
  readonly constant: number;
  readonly oneBody: Float64Array;
  /** The (ij|kl) as listed, with four indices from 0 for each. */
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

export function readFcidump(bytes: Uint8Array, name: string): Fcidump {
  const text = decodeText(bytes, name);
  const start = text.search(/[&$]\s*FCI\b/i);
  const end = /[&$]\s*END\b|\//i.exec(text.slice(Math.max(0, start)));
  if (start < 0 || !end)
    throw new JobError([], `${name}: is no FCIDUMP: it must open with a namelist from &FCI to &END or /`);
  const header = text.slice(start, start + end.index).toUpperCase();
  if (/\bI?UHF\s*=\s*(?:[1-9]|\.?T)/.test(header))
    throw new JobError([], `${name}: has unrestricted (UHF) integrals; write it from restricted orbitals`);
  const keyOf = (key: string, otherwise?: number): number => {
    const value = Number(new RegExp(`\\b${key}\\s*=\\s*([+-]?\\d+)`).exec(header)?.[1] ?? otherwise);
    if (Number.isNaN(value)) throw new JobError([], `${name}: its namelist lacks ${key}`);
    return value;
  };
  const [size, electrons] = [keyOf('NORB'), keyOf('NELEC')];
  if (!(size >= 1 && size <= MOST_ORBITALS))
    throw new JobError([], `${name}: NORB must lie between 1 and ${MOST_ORBITALS}`);
  const bodyStart = start + end.index + end[0].length;
  const firstLine = text.slice(0, bodyStart).split('\n').length;
  const lines = text.slice(bodyStart).split('\n');
  const [oneBody, indices, values] = [
    new Float64Array(size * size),
    new Int32Array(4 * lines.length),
    new Float64Array(lines.length),
  ];
  let [constant, count, hasOneBody] = [0, 0, false];
  lines.forEach((line, row) => {
    const content = line.replace(/[!#].*/, '');
    let words = content.split(/[\s;]+/).filter(Boolean);
    if (words.length !== 5 || words[0].endsWith(',')) words = content.split(/[\s;,]+/).filter(Boolean);
    if (words.length === 0) return;
    const [value, i, j, k, l] = words.map(parseNumber);
    const kind = [i, j, k, l]
      .map((p) => (p === 0 ? '0' : Number.isInteger(p) && p > 0 && p <= size ? 'p' : '?'))
      .join('');
    if (words.length !== 5 || !Number.isFinite(value) || !['pppp', 'pp00', 'p000', '0000'].includes(kind))
      throw new JobError(
        [],
        `${name}:${firstLine + row}: expected a real value and four indices up to ${size}, but got ${quoted(line.trim())}`,
      );
    if (kind === '0000') constant = value;
    if (kind === 'pp00') oneBody[(i - 1) * size + j - 1] = oneBody[(j - 1) * size + i - 1] = value;
    hasOneBody ||= kind === 'pp00';
    if (kind !== 'pppp') return;
    indices.set([i - 1, j - 1, k - 1, l - 1], 4 * count);
    values[count++] = value;
  });
  if (!hasOneBody) throw new JobError([], `${name}: has no one-electron integral, and so seems to be cut short`);
  const twiceSpin = Math.abs(keyOf('MS2', electrons % 2));
  return {
    size,
    electrons,
    twiceSpin,
    constant,
    oneBody,
    indices: indices.slice(0, 4 * count),
    values: values.slice(0, count),
  };
}

export function fcidumpOf(
  { oneBody, twoBody }: ActiveIntegrals,
  rest: Pick<Fcidump, 'constant' | 'electrons' | 'twiceSpin'>,
): Fcidump {
  const [size, indices, values]: [number, number[], number[]] = [Math.sqrt(oneBody.length), [], []];
  twoBody.forEach((value, at) => {
    const [i, j, k, l] = [3, 2, 1, 0].map((power) => Math.floor(at / size ** power) % size);
    if (j > i || l > k || k * size + l > i * size + j) return;
    indices.push(i, j, k, l);
    values.push(value);
  });
  const { constant, electrons, twiceSpin } = rest;
  return {
    constant,
    electrons,
    twiceSpin,
    size,
    oneBody,
    indices: Int32Array.from(indices),
    values: Float64Array.from(values),
  };
}

export function writeFcidump({ size, electrons, twiceSpin, constant, oneBody, indices, values }: Fcidump): string {
  const line = (value: number, places: readonly number[]): string =>
    value.toExponential(16).padStart(24) + places.map((p) => `${p + 1}`.padStart(4)).join('');
  return [
    ` &FCI NORB=${size},NELEC=${electrons},MS2=${twiceSpin},\n  ORBSYM=${'1,'.repeat(size)}\n  ISYM=1,\n &END`,
    ...Array.from(values, (value, k) => line(value, [...indices.subarray(4 * k, 4 * k + 4)])),
    ...[...oneBody].flatMap((value, at) =>
      at % size > at / size ? [] : line(value, [Math.floor(at / size), at % size, -1, -1]),
    ),
    `${line(constant, [-1, -1, -1, -1])}\n`,
  ].join('\n');
}
