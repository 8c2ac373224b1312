/** OOMMF's vector fields, versions 1.0 and 2.0, as OOMMF, mumax3 and Spirit write them. */
import { JobError, quoted, variable, type Reader } from '@spindrift/core';
import { decodeText } from '../text.js';
import { parseNumber } from './number.js';

const CHECK_VALUES = { 4: 1234567, 8: 123456789012345 };
const [LF, CR] = [10, 13];
const decoder = new TextDecoder();

type Header = ReadonlyMap<string, string>;

class Lines {
  at = 0;
  number = 0;

  constructor(readonly bytes: Uint8Array) {}

  /** Without its comment. */
  next(): string | undefined {
    const { bytes, at } = this;
    if (at >= bytes.length) return undefined;
    let end = at;
    while (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) end++;
    this.at = end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
    this.number++;
    return decoder.decode(bytes.subarray(at, end)).split('##', 1)[0].trim();
  }
}

/** Keys ignore case and spaces. */
const squeezed = (text: string): string => text.replace(/\s/g, '').toLowerCase();

function nodesOf(header: Header): number[] {
  const [mesh, dimension] = [header.get('meshtype') ?? 'rectangular', header.get('valuedim') ?? '3'];
  if (squeezed(mesh) !== 'rectangular')
    throw new JobError([], `has the meshtype ${quoted(mesh)}; only rectangular is read`);
  if (Number(dimension) !== 3)
    throw new JobError([], `has valuedim ${quoted(dimension)}; only vectors of 3 values are read`);
  return ['z', 'y', 'x'].map((axis) => {
    const nodes = parseNumber(header.get(`${axis}nodes`) ?? '');
    if (Number.isInteger(nodes) && nodes > 0) return nodes;
    throw new JobError([], `its header needs ${axis}nodes, a whole number above 0`);
  });
}

function readBinary(lines: Lines, count: number, width: 4 | 8, isLittle: boolean): Float64Array {
  const { bytes, at } = lines;
  const [needed, left] = [width * (count + 1), Math.max(0, bytes.length - at)];
  if (left < needed)
    throw new JobError([], `is truncated: ${count / 3} vectors need ${needed} bytes of data, but ${left} are left`);
  const view = new DataView(bytes.buffer, bytes.byteOffset + at, needed);
  const entry = (i: number): number =>
    width === 4 ? view.getFloat32(4 * i, isLittle) : view.getFloat64(8 * i, isLittle);
  if (entry(0) !== CHECK_VALUES[width])
    throw new JobError(
      [],
      `its data open with the check value ${entry(0)}, not ${CHECK_VALUES[width]}; it is damaged, or has the wrong byte order for its version`,
    );
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++)
    if (!Number.isFinite((values[i] = entry(i + 1))))
      throw new JobError([], `vector ${Math.floor(i / 3)} holds ${values[i]}`);
  lines.at += needed;
  let line = lines.next();
  while (line === '') line = lines.next();
  if (line !== undefined && !'#end:data'.startsWith(squeezed(line).slice(0, 9)))
    throw new JobError([], `its data do not end after the ${count / 3} vectors of its header`);
  return values;
}

function readText(lines: Lines, count: number): Float64Array {
  const values = new Float64Array(Math.min(count, lines.bytes.length));
  let found = 0;
  for (let line = lines.next(); ; line = lines.next()) {
    // Without the closing line, the last number may have lost digits.
    if (line === undefined)
      throw new JobError(
        [],
        `is truncated: it ends after ${Math.floor(found / 3)} of ${count / 3} vectors, without "# End: Data"`,
      );
    const [data, ...remark] = line.split('#');
    // A comma is a decimal mark only between digits, in a row that has other separators and no point.
    const hasDecimalCommas = /[\s;]/.test(data.trim()) && !/\.|,(?!\d)|\s,/.test(data);
    for (const field of data.split(hasDecimalCommas ? /[\s;]+/ : /[\s;,]+/)) {
      if (field === '') continue;
      const value = parseNumber(field);
      if (!Number.isFinite(value))
        throw new JobError([], `line ${lines.number} holds ${quoted(field)}, which is not a finite number`);
      values[found++] = value;
    }
    if (squeezed(remark.join('')).startsWith('end:data')) break;
  }
  if (found === count) return values;
  throw new JobError(
    [],
    `${found < count ? 'is truncated: it ' : ''}has ${found} numbers, but the ${count / 3} vectors of its header need ${count}`,
  );
}

function segmentsOf(lines: Lines): { header: Header; nodes: number[]; values: Float64Array }[] {
  const segments = [];
  const header = new Map<string, string>();
  let isLittle = true;
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    const [, key = '', value = ''] = /^#([^:]*):(.*)/.exec(line) ?? [];
    const [name, form] = [squeezed(key), squeezed(value)];
    if (/^#oommf.*v?1\.0|^#oommf.*v0\./.test(squeezed(line))) isLittle = false;
    if (name !== 'begin' || !form.startsWith('data')) {
      header.set(name, value.trim());
      continue;
    }
    if (!/^data(text|csv|binary[48])$/.test(form))
      throw new JobError(
        [],
        `has ${quoted(value.trim())}; expected Data Text, Data CSV, Data Binary 4 or Data Binary 8`,
      );
    const nodes = nodesOf(header);
    const count = 3 * nodes[0] * nodes[1] * nodes[2];
    const values = form.includes('binary')
      ? readBinary(lines, count, form.endsWith('4') ? 4 : 8, isLittle)
      : readText(lines, count);
    segments.push({ header: new Map(header), nodes, values });
  }
  if (segments.length === 0) throw new JobError([], 'has no "# Begin: Data"; it is truncated, or no OVF file');
  const promised = Number(header.get('segmentcount'));
  if (segments.length < promised)
    throw new JobError([], `is truncated: it has ${segments.length} of its ${promised} segments`);
  return segments;
}

export const ovf: Reader = {
  name: 'ovf',
  summary: 'Vector fields of OOMMF, mumax3 and Spirit: .ovf, .omf, .ohf',
  extensions: ['ovf', 'omf', 'ohf'],
  read({ bytes, path }) {
    const isWide = bytes.subarray(0, 4).includes(0);
    const segments = segmentsOf(new Lines(isWide ? new TextEncoder().encode(decodeText(bytes, path)) : bytes));
    const [{ header, nodes }] = segments;
    const other = segments.findIndex((segment) => segment.nodes.join() !== nodes.join());
    if (other > 0) throw new JobError([], `segment ${other} has another grid than segment 0`);
    const { length } = segments[0].values;
    const values = new Float64Array(segments.length * length);
    segments.forEach((segment, n) => values.set(segment.values, n * length));

    const number = (key: string): number => parseNumber(header.get(key) ?? '');
    const unitOf = (text = ''): string => (/^(none|unspecified)$/.test(text) ? '' : text);
    const coordinates = ['z', 'y', 'x'].map((axis, d) => {
      const [base, step] = [number(`${axis}base`) || 0, number(`${axis}stepsize`) || 1];
      const along = new Float64Array(nodes[d]).map((_, i) => base + i * step);
      return [
        axis,
        variable({ dims: [axis], shape: [nodes[d]], unit: unitOf(header.get('meshunit')), values: along }),
      ] as const;
    });
    const isScaled = (number('valuemultiplier') || 1) !== 1;
    const unit = isScaled ? '' : unitOf((header.get('valueunits') ?? header.get('valueunit'))?.split(/\s/, 1)[0]);
    const vectors = variable({
      dims: ['segment', 'z', 'y', 'x', 'axis'],
      shape: [segments.length, ...nodes, 3],
      unit,
      values,
    });
    return { variables: { vectors, ...Object.fromEntries(coordinates) }, plots: [{ kind: 'texture', y: ['vectors'] }] };
  },
};
