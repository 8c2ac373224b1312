/** NumPy's `.npy`: a magic string, a version, a header that is a Python dictionary, and the numbers. */
import { JobError } from '@spindrift/core';

const MAGIC = [0x93, ...new TextEncoder().encode('NUMPY')];
const ALIGNMENT = 64;

type Read = (view: DataView, at: number, little: boolean) => number;
const READERS: Readonly<Record<string, Read | undefined>> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  i4: (view, at, little) => view.getInt32(at, little),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  b1: (view, at) => view.getUint8(at),
};

export interface NpyArray {
  readonly shape: readonly number[];
  readonly complex: boolean;
  /** Row-major, with (re, im) pairs if it is complex. */
  readonly data: Float64Array;
}

/** Reads an array of real or complex numbers. A bad file fails with a `JobError` that names it. */
export function readNpy(path: string, bytes: Uint8Array): NpyArray {
  const refuse = (reason: string): never => {
    throw new JobError([], `${path}: ${reason}`);
  };
  if (bytes[0] === 0x50 && bytes[1] === 0x4b) refuse('is an archive (.npz); save one array with numpy.save');
  if (MAGIC.some((byte, i) => bytes[i] !== byte)) refuse('is not a NumPy .npy file: it does not begin with \\x93NUMPY');
  if (bytes.length < 12) refuse('is cut short inside its header');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const [first, length] = bytes[6] === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  const start = first + length;
  if (bytes.length < start) refuse('is cut short inside its header');
  const header = new TextDecoder().decode(bytes.subarray(first, start));
  const [, order, letter, size] = /['"]descr['"]:\s*['"]([<>=|]?)([a-zA-Z])(\d*)/.exec(header) ?? [];
  const sizes = /['"]shape['"]:\s*\(([\d\s,L]*)\)/.exec(header)?.[1] ?? refuse('has no shape in its header');
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  const complex = letter === 'c';
  const width = Number(size) / (complex ? 2 : 1);
  const read =
    READERS[`${complex ? 'f' : letter}${width}`] ??
    refuse(
      'holds a type that cannot be read; use complex128, complex64, float64, float32, int64, int32, int8, uint8 or bool',
    );

  const parts = complex ? 2 : 1;
  const count = shape.reduce((all, size) => all * size, 1);
  const [needed, held] = [count * parts * width, bytes.length - start];
  if (held < needed)
    refuse(`is cut short: its ${count} numbers take ${needed} bytes, and ${needed - held} are missing`);
  const place = /['"]fortran_order['"]:\s*True/.test(header) ? columnMajor(shape) : (index: number) => index;
  const data = new Float64Array(count * parts);
  for (let i = 0; i < count; i++) {
    const at = start + place(i) * parts * width;
    for (let part = 0; part < parts; part++) data[i * parts + part] = read(view, at + part * width, order !== '>');
  }
  return { shape, complex, data };
}

/** Where an entry, counted row by row, lies in Fortran's order. */
function columnMajor(shape: readonly number[]): (index: number) => number {
  return (index) => {
    let place = 0;
    for (let axis = shape.length - 1; axis >= 0; index = Math.floor(index / shape[axis--]))
      place = place * shape[axis] + (index % shape[axis]);
    return place;
  };
}

/** What comes before the little-endian, row-major numbers of a `.npy` file. */
export function npyHeader(type: 'complex128' | 'complex64' | 'float64', shape: readonly number[]): Uint8Array {
  const descr = { complex128: '<c16', complex64: '<c8', float64: '<f8' }[type];
  const dictionary = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${shape.map((size) => `${size},`).join(' ')}), }`;
  const length = ALIGNMENT * Math.ceil((dictionary.length + 11) / ALIGNMENT) - 10;
  const text = new TextEncoder().encode(`${dictionary.padEnd(length - 1)}\n`);
  return Uint8Array.of(...MAGIC, 1, 0, length & 255, length >> 8, ...text);
}
