/** JCAMP-DX in NTUPLES pages (Davies and Lampen 1993), with plain numbers. Shifts descend. */
import type { Channel } from './system/sample.js';

interface Column {
  readonly name: string;
  readonly symbol: string;
  readonly type: 'INDEPENDENT' | 'DEPENDENT' | 'PAGE';
  readonly units: string;
  readonly count: number;
  readonly first: number;
  readonly last: number;
  /** The numbers in the pages are multiples of it. */
  readonly factor: number;
}

const [PER_LINE, DIGITS] = [4, 11];
const text = (value: number): string => String(Number(value.toPrecision(13))).replace('e', 'E');

function column(name: string, symbol: string, type: Column['type'], units: string, values: ArrayLike<number>): Column {
  let peak = 0;
  for (let i = 0; i < values.length; i++) peak = Math.max(peak, Math.abs(values[i]));
  const factor = type === 'DEPENDENT' && peak > 1e-290 ? 10 ** (Math.ceil(Math.log10(peak)) - DIGITS) : 1;
  return { name, symbol, type, units, factor, count: values.length, first: values[0], last: values[values.length - 1] };
}

function header(
  type: string,
  { name, larmor }: Channel,
  columns: readonly Column[],
  more: readonly string[] = [],
): string {
  const row = (label: string, entry: (column: Column) => string | number): string =>
    `##${label}= ${columns.map(entry).join(', ')}`;
  return [
    '##TITLE= Simulated by Spindrift',
    '##JCAMP-DX= 6.0',
    `##DATA TYPE= ${type}`,
    '##DATA CLASS= NTUPLES',
    '##ORIGIN= Spindrift',
    '##OWNER= unknown',
    `##.OBSERVE FREQUENCY= ${text(Math.abs(larmor) / 1e6)}`,
    `##.OBSERVE NUCLEUS= ^${name}`,
    ...more.slice(0, 1),
    `##NTUPLES= ${type}`,
    row('VAR_NAME', ({ name }) => name),
    row('SYMBOL', ({ symbol }) => symbol),
    ...more.slice(1),
    row('VAR_TYPE', ({ type }) => type),
    row('VAR_FORM', () => 'AFFN'),
    row('VAR_DIM', ({ count }) => count),
    row('UNITS', ({ units }) => units),
    row('FIRST', ({ first }) => text(first)),
    row('LAST', ({ last }) => text(last)),
    row('FACTOR', ({ factor }) => text(factor)),
    '',
  ].join('\n');
}

function isEvenly(axis: Float64Array): boolean {
  const step = (axis[axis.length - 1] - axis[0]) / (axis.length - 1);
  return axis.every((value, i) => Math.abs(value - axis[0] - i * step) <= 1e-7 * Math.abs(step));
}

function page(
  label: string,
  x: string,
  { symbol: y, factor }: Column,
  axis: Float64Array,
  values: Float64Array,
  kind = 'XYDATA',
): string {
  const isEven = isEvenly(axis);
  const lines = [
    `##PAGE= ${label}`,
    `##DATA TABLE= ${isEven ? `(${x}++(${y}..${y})), ${kind}` : `(${x}${y}..${x}${y}), XYPOINTS`}`,
  ];
  const count = isEven ? PER_LINE : 1;
  // Without exponents, since in a table an E is a compressed digit.
  for (let i = 0; i < axis.length; i += count)
    lines.push(
      [
        axis[i].toFixed(12),
        ...Array.from(values.subarray(i, i + count), (value) => (isEven ? Math.round(value / factor) : text(value))),
      ].join(isEven ? ' ' : ', '),
    );
  return `${lines.join('\n')}\n`;
}

const footer = (type: string): string => `##END NTUPLES= ${type}\n##END=\n`;

function descending(shift: Float64Array): { order: number[]; sorted: (values: Float64Array) => Float64Array } {
  const order = Array.from(shift.keys()).sort((a, b) => shift[b] - shift[a]);
  return { order, sorted: (values) => Float64Array.from(order, (i) => values[i]) };
}

/** `parts` are the real and perhaps the imaginary one. */
function* curve(
  type: string,
  channel: Channel,
  [name, units]: readonly string[],
  axis: Float64Array,
  parts: readonly Float64Array[],
): Generator<string> {
  const symbols = parts.length > 1 ? ['R', 'I'] : ['Y'];
  const columns = [
    column(name, 'X', 'INDEPENDENT', units, axis),
    ...parts.map((part, i) => ({
      ...column(`${type.slice(4)}/${i ? 'IMAG' : 'REAL'}`, symbols[i], 'DEPENDENT', 'ARBITRARY UNITS', part),
      ...(!isEvenly(axis) && { factor: 1 }),
    })),
    column(
      'PAGE NUMBER',
      'N',
      'PAGE',
      '',
      parts.map((_, i) => i + 1),
    ),
  ];
  yield header(type, channel, columns);
  for (const [i, part] of parts.entries()) yield page(`N=${i + 1}`, 'X', columns[i + 1], axis, part);
  yield footer(type);
}

export function spectrumFile(channel: Channel, shift: Float64Array, parts: readonly Float64Array[]): Generator<string> {
  const { sorted } = descending(shift);
  return curve('NMR SPECTRUM', channel, ['FREQUENCY', 'PPM'], sorted(shift), parts.map(sorted));
}

export const fidFile = (channel: Channel, time: Float64Array, parts: readonly Float64Array[]): Generator<string> =>
  curve('NMR FID', channel, ['TIME', 'SECONDS'], time, parts);

/** The indirect dimension comes first. */
export function* planeFile(
  channels: readonly Channel[],
  shifts: readonly Float64Array[],
  values: Float64Array,
): Generator<string> {
  const type = 'nD NMR SPECTRUM';
  const [rows, across] = shifts.map(descending);
  const [first, second] = [rows.sorted(shifts[0]), across.sorted(shifts[1])];
  const columns = [
    column('FREQUENCY1', 'F1', 'INDEPENDENT', 'PPM', first),
    column('FREQUENCY2', 'F2', 'INDEPENDENT', 'PPM', second),
    { ...column('SPECTRUM', 'Y', 'DEPENDENT', 'ARBITRARY UNITS', values), count: second.length },
  ];
  yield header(type, channels[1], columns, ['##NUM DIM= 2', `##.NUCLEUS= ${channels[0].name}, ${channels[1].name}`]);
  for (const row of rows.order) {
    const trace = across.sorted(values.subarray(row * second.length, (row + 1) * second.length));
    yield page(`F1=${text(shifts[0][row])}`, 'F2', columns[2], second, trace, 'PROFILE');
  }
  yield footer(type);
}
