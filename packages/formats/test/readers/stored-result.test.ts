import fc from 'fast-check';
import { expect, test } from 'vitest';
import { damaged, expectSoundOrRefused, read, refusal } from './support.js';

const x = { dims: ['x'], shape: [2], unit: 'mT', values: [1, 2], labels: ['a', 'b'] };
const y = { dims: ['x'], shape: [2], unit: '1', values: [0.5, null], error: [0.1, null] };
const RESULT = {
  format: 1,
  solver: 'sle',
  task: 'cw-spectrum',
  variables: { x, y },
  plots: [{ kind: 'lines', x: 'x', y: ['y'] }],
  warnings: ['careful'],
  provenance: { job: { solver: 'sle', task: 'cw-spectrum' }, versions: {}, backend: 'inline', seconds: 1, more: 2 },
};
const stored = (changes: object = {}) => read({ 'r.json': JSON.stringify({ ...RESULT, ...changes }) });

test('a stored result comes back whole', async () => {
  const result = await stored();
  expect(result.variables.y.values).toEqual(Float64Array.of(0.5, NaN));
  expect(JSON.parse(JSON.stringify(result))).toEqual(RESULT);
});

test('plots, warnings and provenance may be left out', async () => {
  const result = await stored({ solver: null, plots: undefined, warnings: undefined, provenance: undefined });
  expect(result).toMatchObject({ solver: null, plots: [], warnings: [] });
});

test.each([
  [{ format: 2 }, 'has format 2, and this version reads up to 1'],
  [{ format: undefined }, 'is not a result'],
  [{ variables: { y: { ...y, shape: [1e12] } } }, 'variables.y.values: has 2 entries, but the shape has 1000000000000'],
  [{ variables: { y: { ...y, values: ['1', 2] } } }, 'variables.y.values: expected a flat list of numbers'],
  [{ variables: { y: { ...y, unit: undefined } } }, 'variables.y.unit: is missing'],
  [{ variables: { x, z: { ...x, shape: [1], values: [1], labels: undefined } } }, 'elsewhere it has 2'],
  [{ plots: [{ kind: 'lines', x: 'x', y: 3 }] }, 'plots.0: has no valid y'],
])('%j is refused', async (changes, message) => {
  expect(await refusal(stored(changes))).toContain(message);
});

test('endless nesting is refused', async () => {
  const json = `{"format": 1, "solver": ${'['.repeat(1e5)}${']'.repeat(1e5)}}`;
  expect(await refusal(read({ 'r.json': json }))).toContain('nested');
});

test('a truncated or garbled result is read soundly or refused', async () => {
  const files = damaged({ 'r.json': JSON.stringify(RESULT) }, ['[', ']', '{', '"', ',', '9', 'e999', 'null', '-', '0']);
  await fc.assert(
    fc.asyncProperty(files, (spoilt) => expectSoundOrRefused(spoilt)),
    { numRuns: 1000 },
  );
});
