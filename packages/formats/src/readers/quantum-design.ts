/** The `.dat` files of Quantum Design's MPMS and PPMS. A bare quote in a heading rules out a CSV parser. */
import { JobError, variable, type Conditions, type Data, type Reader } from '@spindrift/core';
import { decodeText } from '../text.js';
import { parseNumber } from './number.js';
import { textOf } from './text-of.js';

const DATA_LINE = /^"?\[Data\]"?[\s,;]*$/im;
const TESLA_PER_OERSTED = 1e-4;
/** A row belongs to a sweep within so many kelvin and oersted. */
const WITHIN = { temperature: 0.5, field: 1 };

/** For each quantity, the headings that it goes by, in the form of `normalised`. A row takes the first that it fills. */
const HEADINGS = {
  temperature: ['temperature(k)', 'sampletemp(k)'],
  field: ['magneticfield(oe)', 'field(oe)'],
  frequency: ['acfrequency(hz)', 'wavefrequency(hz)', 'frequency(hz)'],
  drive: ['driveamplitude(oe)', 'acdrive(oe)', 'amplitude(oe)'],
  chiReal: ["acx'(emu/oe)"],
  chiImag: ["acx''(emu/oe)"],
  momentReal: ["m'(emu)"],
  momentImag: ["m''(emu)"],
  moment: ['moment(emu)', 'dcmomentfreectr(emu)', 'dcmomentfixedctr(emu)', 'longmoment(emu)'],
};
/** NaN where the file has nothing. */
type Row = Record<keyof typeof HEADINGS, number>;

const unquoted = (cell: string): string => /^"(.*)"$/.exec(cell.trim())?.[1].replaceAll('""', '"') ?? cell.trim();

const normalised = (heading: string): string =>
  unquoted(heading).toLowerCase().replace(/\s/g, '').replace(/["″”]/g, "''").replace(/[′’]/g, "'");

function rowsOf(text: string): Row[] {
  const [head = '', ...lines] = text
    .slice(text.search(DATA_LINE))
    .split('\n')
    .slice(1)
    .filter((line) => /[^\s,;]/.test(line));
  const separator = [';', '\t'].find((mark) => head.split(mark).length > head.split(',').length) ?? ',';
  const headings = head.split(separator).map(normalised);
  const places = Object.entries(HEADINGS).map(([name, known]) => ({
    name,
    columns: known.map((heading) => headings.indexOf(heading)).filter((column) => column >= 0),
  }));
  const cell = new RegExp(`(?:^|${separator})("[^"]*"(?=${separator}|$)|[^${separator}]*)`, 'g');
  return lines.map((line) => {
    // The blank keeps an empty first cell from matching at no width.
    const cells = Array.from((line.startsWith(separator) ? ` ${line}` : line).matchAll(cell), (match) => match[1]);
    const valueIn = (columns: number[]): number =>
      columns.map((column) => parseNumber(unquoted(cells[column] ?? ''))).find(Number.isFinite) ?? NaN;
    return Object.fromEntries(places.map(({ name, columns }) => [name, valueIn(columns)])) as Row;
  });
}

function withSusceptibility(row: Row): Row {
  const either = (chi: number, moment: number): number =>
    Number.isNaN(chi) && row.drive > 0 ? moment / row.drive : chi;
  return { ...row, chiReal: either(row.chiReal, row.momentReal), chiImag: either(row.chiImag, row.momentImag) };
}

/** The rows of the wanted sweeps, each at exactly the bias that it stands for. */
function selected(rows: Row[], { temperature, bias }: Conditions): Row[] {
  const kept = rows.flatMap((row) => {
    if (temperature !== undefined && Math.abs(row.temperature - temperature) > WITHIN.temperature) return [];
    if (bias === undefined || Number.isNaN(row.field)) return [row];
    const field = bias.map((value) => value / TESLA_PER_OERSTED).find((at) => Math.abs(at - row.field) <= WITHIN.field);
    return field === undefined ? [] : [{ ...row, field }];
  });
  if (kept.length > 0) return kept;
  const sweeps = new Set(rows.map((row) => `${row.temperature.toFixed(1)} K and ${Math.round(row.field)} Oe`));
  throw new JobError(
    [],
    `has no row within 0.5 K of system.temperature and 1 Oe of experiment.bias; there are rows at ${[...sweeps].slice(0, 8).join(', ')}`,
  );
}

function variablesOf(
  rows: Row[],
  columns: Record<string, [unit: string, of: (row: Row) => number]>,
): Data['variables'] {
  const entries = Object.entries(columns).map(
    ([name, [unit, of]]) =>
      [name, variable({ dims: ['row'], shape: [rows.length], unit, values: Float64Array.from(rows, of) })] as const,
  );
  return Object.fromEntries(entries.filter(([, { values }]) => values.some(Number.isFinite)));
}

export interface MagnetometerFile {
  /** In K, Oe and emu. */
  readonly rows: readonly { readonly temperature: number; readonly oersted: number; readonly moment: number }[];
  /** In mg and g/mol, if the header has them. */
  readonly mass?: number;
  readonly molarMass?: number;
}

/** The rows that have a dc moment. */
export function readMagnetometer(bytes: Uint8Array, name: string): MagnetometerFile {
  const text = decodeText(bytes, name);
  if (!DATA_LINE.test(text)) throw new JobError([], `${name}: has no line [Data], as a Quantum Design file does`);
  const rows = rowsOf(text)
    .filter(({ temperature, field, moment }) => Number.isFinite(temperature + field + moment))
    .map(({ temperature, field, moment }) => ({ temperature, oersted: field, moment }));
  if (rows.length === 0)
    throw new JobError([], `${name}: has no row below [Data] with a temperature, a field and a moment`);
  const header = text.slice(0, text.search(DATA_LINE)).replaceAll('"', '');
  const valueOf = (...patterns: RegExp[]): number | undefined =>
    patterns.map((pattern) => parseNumber(pattern.exec(header)?.[1].trim() ?? '')).find((value) => value > 0);
  return {
    rows,
    mass: valueOf(
      /^ *INFO[,;\t](.{0,60})[,;\t] *SAMPLE_MASS\b/im,
      /^ *INFO[,;\t] *WEIGHT[,;\t] *([\d.,e+-]{0,60}\d)/im,
    ),
    molarMass: valueOf(/^ *INFO[,;\t](.{0,60})[,;\t] *SAMPLE_MOLECULAR_WEIGHT\b/im),
  };
}

export const quantumDesign: Reader = {
  name: 'quantum-design',
  summary: 'The ac susceptibility or the moment from a Quantum Design MPMS or PPMS',
  extensions: ['dat'],
  recognises({ bytes, path }) {
    try {
      return DATA_LINE.test(decodeText(bytes.subarray(0, 65536), path));
    } catch {
      return false;
    }
  },
  read(file, { conditions = {} }) {
    const rows = rowsOf(textOf(file)).map(withSusceptibility);
    const ac = rows.filter((row) => Number.isFinite(row.chiReal) || Number.isFinite(row.chiImag));
    if (ac.length > 0)
      return {
        variables: variablesOf(selected(ac, conditions), {
          temperature: ['K', (row) => row.temperature],
          bias: ['mT', (row) => row.field / 10],
          frequency: ['Hz', (row) => row.frequency],
          sampleChiReal: ['cm3', (row) => row.chiReal],
          sampleChiImag: ['cm3', (row) => row.chiImag],
        }),
        plots: [{ kind: 'lines', x: 'frequency', y: ['sampleChiReal', 'sampleChiImag'], log: 'x' }],
      };
    const dc = rows.filter((row) => Number.isFinite(row.moment));
    if (dc.length === 0)
      throw new JobError([], "has no row below [Data] with AC X' (emu/Oe), m' (emu) and its drive, or a moment");
    return {
      variables: variablesOf(dc, {
        temperature: ['K', (row) => row.temperature],
        field: ['mT', (row) => row.field / 10],
        moment: ['emu', (row) => row.moment],
      }),
      plots: ['temperature', 'field'].map((x) => ({ kind: 'lines', x, y: ['moment'] })),
    };
  },
};
