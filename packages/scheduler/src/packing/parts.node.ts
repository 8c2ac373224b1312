/** Units of one `map` usually share most of their input. Its large parts are packed once, and named by their contents. */
import { digestOf, pack, type Packed } from './pack.node.js';

export interface Part {
  readonly name: string;
  readonly packed: Packed;
}

export interface PackedInputs {
  readonly packed: Packed;
  /** Each comes after those that it names. */
  readonly parts: readonly Part[];
}

const LARGE_BYTES = 8192;
const ENTRY_BYTES = 16;

/** What is left of so many bytes after a value, roughly. It stops counting at zero. */
function roomAfter(value: unknown, room: number): number {
  if (ArrayBuffer.isView(value)) return room - value.byteLength;
  if (typeof value === 'string') return room - value.length;
  if (typeof value !== 'object' || value === null) return room;
  for (const entry of Array.isArray(value) ? value : Object.values(value))
    if ((room -= ENTRY_BYTES) <= 0 || (room = roomAfter(entry, room)) <= 0) break;
  return room;
}

/** A task may change its arrays between two calls of `map`, so a part is known only within one. */
const known = new WeakMap<object, WeakMap<object, readonly Part[]>>();

/** A part is a large typed array, or a large value of one of the input's own keys. */
export function packInputs(inputs: readonly unknown[], origin: object = {}): PackedInputs {
  const memo = known.get(origin) ?? new WeakMap<object, readonly Part[]>();
  known.set(origin, memo);
  const packWithParts = (whole: unknown, candidates: ReadonlySet<unknown>): PackedInputs => {
    const parts = new Set<Part>();
    const packed = pack(whole, (value) => {
      if (value === whole || !(candidates.has(value) || ArrayBuffer.isView(value))) return undefined;
      let found = memo.get(value);
      if (!found) {
        if (roomAfter(value, LARGE_BYTES) > 0) return undefined;
        const own = packWithParts(value, new Set());
        memo.set(
          value,
          (found = [...own.parts, { name: digestOf(own.packed).toString('base64url'), packed: own.packed }]),
        );
      }
      for (const part of found) parts.add(part);
      return found[found.length - 1].name;
    });
    return { packed, parts: [...parts] };
  };
  const isRecord = (input: unknown): input is object =>
    typeof input === 'object' && input !== null && !ArrayBuffer.isView(input);
  return packWithParts(
    inputs,
    new Set<unknown>(inputs.filter(isRecord).flatMap((input): unknown[] => Object.values(input))),
  );
}
