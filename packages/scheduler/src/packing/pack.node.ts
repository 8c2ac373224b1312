/**
 * Plain data as bytes, exact to the bit: the length of a text, that text as `devalue` writes it, and then the contents of
 * the typed arrays. Unlike V8's own format it does not depend on the version of Node or on how a value came about.
 */
import { createHash } from 'node:crypto';
import { parse, stringify } from 'devalue';

const VIEWS = {
  ...{ Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array },
  ...{ Float32Array, Float64Array, BigInt64Array, BigUint64Array },
};
/** A list of so many numbers goes as bytes. */
const LONG_LIST = 32;
/** Node hashes and writes less than 2 GB at a time. */
const PIECE_BYTES = 2 ** 26;

/** Pieces that follow each other. They are views of the value, so use them before it changes. */
export type Packed = readonly Uint8Array[];

export const sizeOf = (packed: Packed): number => packed.reduce((sum, { length }) => sum + length, 0);

export function digestOf(packed: Iterable<Uint8Array>, seed = ''): Buffer {
  const hash = createHash('sha256').update(seed);
  for (const piece of packed) hash.update(piece);
  return hash.digest();
}

export function piecesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < byteLength; at += PIECE_BYTES)
    pieces.push(new Uint8Array(buffer, byteOffset + at, Math.min(PIECE_BYTES, byteLength - at)));
  return pieces;
}

function isLongList(value: unknown): value is number[] {
  if (!Array.isArray(value) || value.length < LONG_LIST) return false;
  for (const entry of value) if (typeof entry !== 'number') return false;
  return true;
}

function isInstance(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return (
    prototype !== Object.prototype && prototype !== null && Object.prototype.toString.call(value) === '[object Object]'
  );
}

/** `nameOf` may stand a name for a part, which `unpack` must then be given. */
export function pack(value: unknown, nameOf?: (part: object) => string | undefined): Packed {
  const pieces: Uint8Array[] = [];
  let end = 0;
  const put = (type: string, view: ArrayBufferView): string => {
    pieces.push(...piecesOf(view));
    return `${type} ${(end += view.byteLength) - view.byteLength} ${view.byteLength}`;
  };
  const text = stringify(value, {
    ...(nameOf && { Part: (part: unknown) => typeof part === 'object' && part !== null && nameOf(part) }),
    Bytes: (part: unknown) =>
      ArrayBuffer.isView(part) && !(part instanceof DataView)
        ? put((part as Uint8Array)[Symbol.toStringTag], part)
        : isLongList(part) && put('Array', Float64Array.from(part)),
    // As between threads, an instance of a class keeps only its fields.
    Fields: (part: unknown) => isInstance(part) && { ...part },
  });
  const head = Buffer.from(`....${text}`);
  head.writeUInt32LE(head.length - 4);
  return [head, ...pieces];
}

/** Fills an array with the bytes from an offset on. */
export type Source = (into: Uint8Array, offset: number) => void;

/** Makes only data, whatever the bytes are. */
export function unpack(from: Uint8Array | Source, partNamed?: (name: string) => unknown): unknown {
  const read: Source =
    typeof from === 'function' ? from : (into, offset) => into.set(from.subarray(offset, offset + into.length));
  const bytesAt = (offset: number, length: number): Buffer => {
    const bytes = Buffer.allocUnsafe(length).fill(0);
    read(bytes, offset);
    return bytes;
  };
  const length = bytesAt(0, 4).readUInt32LE();
  return parse(bytesAt(4, length).toString(), {
    ...(partNamed && { Part: partNamed }),
    Bytes(place: string) {
      const [type, offset, bytes] = place.split(' ');
      const View = Object.hasOwn(VIEWS, type) ? VIEWS[type as keyof typeof VIEWS] : Float64Array;
      const view = new View(Number(bytes) / View.BYTES_PER_ELEMENT);
      for (const piece of piecesOf(view)) read(piece, 4 + length + Number(offset) + piece.byteOffset);
      return type === 'Array' ? Array.from(view as Float64Array) : view;
    },
    Fields: (fields: unknown) => fields,
  });
}
