/** As much of HDF4 as NeXus 1 uses: uncompressed datasets in groups. Big-endian. */
import { JobError } from '@spindrift/core';
import type { Bytes } from './run.js';

const TAG = { empty: 1, type: 106, sizes: 701, values: 702, dataset: 720, attribute: 1962, table: 1963, group: 1965 };
/** Added to the tag of values that are compressed, chunked or linked. */
const SPECIAL = 0x4000;
const TYPES: Readonly<Record<number, readonly [bytes: number, get: (view: DataView, at: number) => number]>> = {
  5: [4, (view, at) => view.getFloat32(at)],
  6: [8, (view, at) => view.getFloat64(at)],
  22: [2, (view, at) => view.getInt16(at)],
  24: [4, (view, at) => view.getInt32(at)],
  25: [4, (view, at) => view.getUint32(at)],
};

interface Group {
  readonly name: string;
  readonly kind: string;
  readonly members: readonly (readonly [tag: number, ref: number])[];
}

export interface Hdf4Dataset {
  readonly shape: readonly number[];
  readonly values: Float64Array;
  attribute(this: void, name: string): Float64Array | undefined;
}

/** Tag and ref, as one key, to the bytes of each element. */
function directoryOf(file: Bytes): Map<number, DataView> {
  const { view, bytes } = file;
  const elements = new Map<number, DataView>();
  const seen = new Set<number>();
  for (let block = 4; block !== 0; block = view.getUint32(block + 2)) {
    if (seen.has(block)) throw new JobError([], 'is damaged: its directory runs in a circle');
    seen.add(block);
    file.require(block, 6, 'the directory');
    const count = view.getUint16(block);
    file.require(block + 6, 12 * count, 'the directory');
    for (let at = block + 6; at < block + 6 + 12 * count; at += 12) {
      const [start, length] = [view.getInt32(at + 4), view.getInt32(at + 8)];
      if (view.getUint16(at) === TAG.empty || start < 0 || length < 0) continue;
      file.require(start, length, 'an entry of the directory');
      elements.set(view.getUint32(at), new DataView(bytes.buffer, bytes.byteOffset + start, length));
    }
  }
  return elements;
}

/** A text that follows its Uint16 length, and where it ends. */
function counted(view: DataView, at: number): [text: string, end: number] {
  const length = view.getUint16(at);
  return [Array.from({ length }, (_, i) => String.fromCharCode(view.getUint8(at + 2 + i))).join(''), at + 2 + length];
}

function groupOf(view: DataView): Group {
  const count = view.getUint16(0);
  const members = Array.from(
    { length: count },
    (_, i) => [view.getUint16(2 + 2 * i), view.getUint16(2 + 2 * (count + i))] as const,
  );
  const [name, end] = counted(view, 2 + 4 * count);
  return { name, kind: counted(view, end)[0], members };
}

/** Nothing for text. */
function numbersOf(view: DataView | undefined, type: number): Float64Array | undefined {
  if (!view || !(type in TYPES)) return undefined;
  const [size, get] = TYPES[type];
  const values = new Float64Array(Math.floor(view.byteLength / size));
  for (let i = 0; i < values.length; i++) values[i] = get(view, size * i);
  return values;
}

/**
 * Finds numeric datasets by the class of their NeXus group, in lower case, and their name. Reading past the end of a
 * damaged element throws a RangeError.
 */
export function openHdf4(file: Bytes): (kind: string, name: string) => Hdf4Dataset | undefined {
  const elements = directoryOf(file);
  const element = (tag: number, ref = 0): DataView | undefined => elements.get(tag * 65536 + ref);
  const refs = ({ members }: Group, wanted: number): number[] =>
    members.flatMap(([tag, ref]) => (tag === wanted ? [ref] : []));
  const groups = [...elements].flatMap(([key, view]) => (key >>> 16 === TAG.group ? [groupOf(view)] : []));

  const attributeOf = (dataset: Group, name: string): Float64Array | undefined => {
    for (const ref of refs(dataset, TAG.attribute)) {
      // A table of one field: its type at byte 10, its name at 18, and then the table's name.
      const header = element(TAG.attribute, ref);
      if (header && counted(header, counted(header, 18)[1])[0] === name)
        return numbersOf(element(TAG.table, ref), header.getUint16(10));
    }
    return undefined;
  };

  return (kind, name) => {
    const listed = groups.flatMap((group) => (group.kind.toLowerCase() === kind ? refs(group, TAG.dataset) : []));
    const dataset = groups.find(
      (group) => group.kind === 'Var0.0' && group.name === name && listed.includes(refs(group, TAG.dataset)[0]),
    );
    if (!dataset) return undefined;
    const [type, sizes, stored] = [TAG.type, TAG.sizes, TAG.values].map((tag) => element(tag, refs(dataset, tag)[0]));
    if (element(TAG.values + SPECIAL, refs(dataset, TAG.values)[0]))
      throw new JobError([], `stores ${name} compressed or in chunks, which is not read; convert it to NeXus 2`);
    const values = type && numbersOf(stored, type.getUint8(1));
    if (!values || !sizes) return undefined;
    const shape = Array.from({ length: sizes.getUint16(0) }, (_, i) => sizes.getUint32(2 + 4 * i));
    return { shape, values, attribute: (key) => attributeOf(dataset, key) };
  };
}
