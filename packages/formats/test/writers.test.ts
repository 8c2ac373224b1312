import { dataFormats } from '../src/index.js';
import { expect, test } from 'vitest';

const variable = (dims, shape, unit, values, more) => ({
  dims,
  shape,
  unit,
  values: Float64Array.from(values),
  ...more,
});
const result = (variables, plots = []) => ({
  format: 1,
  solver: 's',
  task: 't',
  variables,
  plots,
  warnings: [],
  provenance: {},
});
const write = (ending, data) => [...dataFormats.find((format) => format.ending === ending).write(data)].join('');

test('JSON holds every digit, with null for a missing value, however long the list', () => {
  const values = Array.from({ length: 150_000 }, (_, i) => (i === 7 ? NaN : Math.sqrt(i)));
  const { variables } = JSON.parse(write('.json', result({ 'a"b': variable(['x'], [values.length], 'K', values) })));
  expect(variables['a"b']).toEqual({ dims: ['x'], shape: [150_000], unit: 'K', values: values.with(7, null) });
});

test('CSV runs down the plotted dimension, with a column for each entry of the others', () => {
  const data = result(
    {
      area: variable([], [], 'mT', [7], { error: Float64Array.of(0.5) }),
      J: variable(['J'], [3], 'K', [1, 2, 3]),
      y: variable(['J', 'field', 'axis'], [3, 2, 1], '1', [1, -2, 3, NaN, 5, 6]),
      field: variable(['field'], [2], 'mT', [330, 340]),
    },
    [{ kind: 'lines', x: 'field', y: ['y'] }],
  );
  expect(write('.csv', data).split('\n')).toEqual([
    'field (mT),y[J=1 K | axis=0],y[J=2 K | axis=0],y[J=3 K | axis=0],J (K),area (mT),area error (mT)',
    '330,1,3,5,1,7,0.5',
    '340,-2,,6,2,,',
    ',,,,3,,',
    '',
  ]);
});

test('CSV keeps text from becoming a formula or another cell', () => {
  const labels = ['=1+1', '+A1', ' -2', '@SUM(A1)', 'a,"b"\nc', 'x;=1'];
  const text = write('.csv', result({ '=x': variable(['=x'], [6], '1', [0, 1, 2, 3, 4, -5], { labels }) }));
  expect(text).toBe(`"'=x","'=x label"\n0,"'=1+1"\n1,"'+A1"\n2,"' -2"\n3,"'@SUM(A1)"\n4,"a,""b""\nc"\n-5,"x;=1"\n`);
});
