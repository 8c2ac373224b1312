import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pack, sizeOf, unpack } from '../src/packing/pack.node.js';
import { packInputs } from '../src/packing/parts.node.js';

const copied = (value) => unpack(Buffer.concat(pack(value)));

test('any plain data comes back as it would from another thread', () => {
  const key = fc.string().filter((name) => name !== '__proto__');
  const values = fc.anything({ key, withBigInt: true, withMap: true, withSet: true, withTypedArray: true });
  fc.assert(fc.property(values, (value) => void expect(copied(value)).toEqual(structuredClone(value))));
});

test('signs of zero, views, shared parts and instances survive', () => {
  const shared = { list: [...new Array(40).fill(0.1), -0, NaN] };
  const view = Float32Array.of(1, -0, Infinity, 4).subarray(1, 3);
  const point = new (class {
    x = -0;
  })();
  const got = copied({ a: shared, b: shared, view, point });
  expect(got).toEqual({ a: shared, b: shared, view, point: { x: -0 } });
  expect(got.a).toBe(got.b);
});

test('the large parts of inputs are named by their contents', () => {
  const inputsOf = (last) => {
    const plan = {
      table: new Float64Array(5000).fill(last, -1),
      names: Array.from({ length: 2000 }, (_, k) => `n${k}`),
    };
    return [0, 1, 2].map((index) => ({ plan, index }));
  };
  const [first, same, other] = [1, 1, 2].map((last) => packInputs(inputsOf(last)));
  expect(sizeOf(first.packed)).toBeLessThan(300);
  expect(first.parts).toHaveLength(2);
  expect(Buffer.concat(same.packed)).toEqual(Buffer.concat(first.packed));
  expect(Buffer.concat(other.packed)).not.toEqual(Buffer.concat(first.packed));

  const values = new Map();
  const read = (packed) => unpack(Buffer.concat(packed), (name) => values.get(name));
  for (const { name, packed } of first.parts) values.set(name, read(packed));
  expect(read(first.packed)).toEqual(inputsOf(1));
});
