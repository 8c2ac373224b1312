import { expect, test } from 'vitest';
import { labelDataset } from '../src/index.js';

const output = (dims: string[], more = {}) => ({ dims, unit: '1', description: '', ...more });
const OUTPUTS = {
  field: output(['field'], { unit: 'mT' }),
  parts: output(['component', 'field'], { mayBeMissing: true }),
  size: output([], { optional: true }),
};
const DATASET = { field: [1, 2], parts: [1, 2, 3, 4, 5, NaN] };

test('shapes follow from the coordinates, and JSON has null for a missing value', () => {
  expect(
    JSON.parse(JSON.stringify(labelDataset({ ...DATASET, size: { values: [3], error: [1] } }, { outputs: OUTPUTS }))),
  ).toEqual({
    field: { dims: ['field'], shape: [2], unit: 'mT', values: [1, 2] },
    parts: { dims: ['component', 'field'], shape: [3, 2], unit: '1', values: [1, 2, 3, 4, 5, null] },
    size: { dims: [], shape: [], unit: '1', values: [3], error: [1] },
  });
  expect(Object.keys(labelDataset({ field: [1] }, { outputs: OUTPUTS }, true))).toEqual(['field']);
});

test.each([
  [{ field: [1, NaN] }, 'gave field a value that is not finite'],
  [{ parts: [1, 2, 3] }, 'parts does not have the shape'],
  [{ parts: undefined }, 'did not return parts'],
  [{ other: 1 }, 'which it does not declare'],
  [{ field: { values: [1, 2], labels: ['a'] } }, 'one error or label for each value'],
])('a task that returns %o fails', (change, message) => {
  expect(() => labelDataset({ ...DATASET, ...change } as never, { outputs: OUTPUTS })).toThrow(message);
});

test('a task that passes variables on may return whole ones under any name', () => {
  const other = { dims: ['p'], shape: [1], unit: 'K', values: Float64Array.of(4) };
  expect(labelDataset({ ...DATASET, other }, { outputs: OUTPUTS, passesOn: true }).other).toEqual(other);
});
