/** Level 5 MAT-files, little-endian and uncompressed (MathWorks, "MAT-File Format"). */
import type { OutputFormat } from '@spindrift/core';
import { uniqueNames } from './names.js';

const TYPE = { int8: 1, int32: 5, uint32: 6, double: 9, matrix: 14, utf8: 16, utf16: 17 };
const CLASS = { cell: 1, struct: 2, char: 4, double: 6 };
/** MATLAB's names have at most 63 characters; a field's is padded with zeros. */
const NAME_BYTES = 64;

type Bytes = Uint8Array[];
/** An array, waiting for its name, which is empty inside a cell or a struct. */
type MatArray = (name: string) => Bytes;

const bytesOf = (view: ArrayBufferView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
const ascii = (text: string): Uint8Array => new TextEncoder().encode(text);

function element(type: number, parts: Bytes): Bytes {
  const size = parts.reduce((all, part) => all + part.length, 0);
  if (size >= 2 ** 31) throw new Error('a .mat file cannot hold a variable of over 2 GB; write .nc or .json');
  return [bytesOf(Uint32Array.of(type, size)), ...parts, new Uint8Array(-size & 7)];
}

function array(kind: number, shape: readonly number[], contents: Bytes): MatArray {
  return (name) =>
    element(TYPE.matrix, [
      ...element(TYPE.uint32, [bytesOf(Uint32Array.of(kind, 0))]),
      ...element(TYPE.int32, [bytesOf(Int32Array.from(shape))]),
      ...element(TYPE.int8, [ascii(name)]),
      ...contents,
    ]);
}

/** Keeps the order of the indices, so the values are reordered to have the first one run fastest. */
function numbers(values: Float64Array, shape: readonly number[]): MatArray {
  const reordered = values.map((_, target) => {
    let source = 0;
    for (const size of shape) {
      source = source * size + (target % size);
      target = Math.floor(target / size);
    }
    return values[source];
  });
  return array(
    CLASS.double,
    [shape[0] ?? 1, shape[1] ?? 1, ...shape.slice(2)],
    element(TYPE.double, [bytesOf(reordered)]),
  );
}

function text(value: string): MatArray {
  // MATLAB counts such a character as two and SciPy as one, so no length would suit both.
  const characters = value.replace(/[\u{10000}-\u{10ffff}]/gu, '\ufffd');
  const utf8 = ascii(characters);
  const data =
    utf8.length === characters.length
      ? element(TYPE.utf8, [utf8])
      : element(TYPE.utf16, [bytesOf(Uint16Array.from(characters, (character) => character.charCodeAt(0)))]);
  return array(CLASS.char, [Math.min(1, characters.length), characters.length], data);
}

function texts(values: readonly string[]): MatArray {
  return array(
    CLASS.cell,
    [values.length, 1],
    values.flatMap((value) => text(value)('')),
  );
}

function struct(fields: Record<string, MatArray>): MatArray {
  // The length of the names must be in the format's short form, which packs type, size and data into 8 bytes.
  const nameLength = bytesOf(Uint32Array.of((4 << 16) | TYPE.int32, NAME_BYTES));
  const names = Object.keys(fields).map((name) => ascii(name.padEnd(NAME_BYTES, '\0')));
  const values = Object.values(fields).flatMap((field) => field(''));
  return array(CLASS.struct, [1, 1], [nameLength, ...element(TYPE.int8, names), ...values]);
}

/** Leaves room for `_labels` and a number. */
const identifier = (name: string): string =>
  name
    .replace(/\W/g, '_')
    .replace(/^(?![a-z])/i, 'x')
    .slice(0, 50);

export const mat: OutputFormat = {
  ending: '.mat',
  *write({ format, solver, task, variables, warnings, provenance }) {
    yield ascii(`${'MATLAB 5.0 MAT-file, written by Spindrift'.padEnd(124)}\x00\x01IM`);
    const unique = uniqueNames(['spindrift']);
    const named = Object.entries(variables).map(([name, fields]) => [unique(identifier(name)), fields] as const);
    for (const [name, { values, shape, error, labels }] of named) {
      yield* numbers(values, shape)(name);
      if (error) yield* numbers(error, shape)(unique(`${name}_error`));
      if (labels) yield* texts(labels)(unique(`${name}_labels`));
    }
    yield* struct({
      format: numbers(Float64Array.of(format), []),
      solver: text(solver ?? ''),
      task: text(task),
      units: struct(Object.fromEntries(named.map(([name, { unit }]) => [name, text(unit)]))),
      dims: struct(Object.fromEntries(named.map(([name, { dims }]) => [name, texts(dims)]))),
      warnings: texts(warnings),
      provenance: text(JSON.stringify(provenance)),
    })('spindrift');
  },
};
