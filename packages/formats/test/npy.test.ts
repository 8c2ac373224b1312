import { expect, test } from 'vitest';
import { npyHeader, readNpy } from '../src/index.js';

const file = (dictionary: string, numbers: Uint8Array) =>
  Buffer.concat([
    Buffer.from('\x93NUMPY\x01\x00', 'latin1'),
    Buffer.of(dictionary.length, 0),
    Buffer.from(dictionary),
    numbers,
  ]);
const bytesOf = ({ buffer }: ArrayBufferView) => Buffer.from(buffer);

test('a written header is aligned, and reads back in either precision', () => {
  const values = [1, -2, 0.5, 4];
  for (const [type, numbers] of [
    ['complex128', Float64Array.from(values)],
    ['complex64', Float32Array.from(values)],
  ] as const) {
    const header = npyHeader(type, [2]);
    expect(header.length % 64).toBe(0);
    expect(readNpy('a.npy', Buffer.concat([header, bytesOf(numbers)]))).toEqual({
      shape: [2],
      complex: true,
      data: Float64Array.from(values),
    });
  }
});

test('big-endian numbers in Fortran order come out row by row', () => {
  const numbers = bytesOf(Int32Array.of(1, 4, 2, 5, 3, 6)).swap32();
  const { data } = readNpy('a.npy', file("{'descr': '>i4', 'fortran_order': True, 'shape': (2, 3), }", numbers));
  expect([...data]).toEqual([1, 2, 3, 4, 5, 6]);
});

test.each([
  [Buffer.concat([npyHeader('complex128', [4]), Buffer.alloc(40)]), /a\.npy: is cut short.* 24 are missing/],
  [npyHeader('complex128', [4]).subarray(0, 30), /cut short inside its header/],
  [Buffer.from('1 2 3'), /not a NumPy/],
  [Buffer.from('PK\x03\x04'), /npz/],
  [file("{'descr': '|O', 'fortran_order': False, 'shape': (1,), }", Buffer.alloc(8)), /type that cannot be read/],
])('a bad file is refused with its cause', (bytes, message) => {
  expect(() => readNpy('a.npy', bytes)).toThrow(message);
});
