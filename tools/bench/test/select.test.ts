import { expect, test } from 'vitest';
import { select } from '../src/select.js';
import { SUITES } from '../src/suites/index.js';

const suites = [
  { solver: 'a', workloads: [{ name: 'small' }, { name: 'large' }] },
  { solver: 'b', workloads: [{ name: 'large-ring' }] },
];
const names = (...choice) => select(suites, ...choice).flatMap((s) => s.workloads.map((w) => `${s.solver}/${w.name}`));

test('picks by solver and by part of a name', () => {
  expect(names()).toEqual(['a/small', 'a/large', 'b/large-ring']);
  expect(names('b')).toEqual(['b/large-ring']);
  expect(names(undefined, 'large')).toEqual(['a/large', 'b/large-ring']);
});

test('refuses what matches nothing, with the choices', () => {
  expect(() => names('c')).toThrow(/"c".*a, b/);
  expect(() => names('a', 'ring')).toThrow(/"ring".*small, large/);
});

test('every row has its own name, by which the measuring process finds it', () => {
  const workloads = SUITES.flatMap((s) => s.workloads.map((w) => ({ ...w, name: `${s.solver}/${w.name}` })));
  const all = workloads.flatMap((w) => [w.name, ...w.baselines.map((b) => `${w.name}/${b.name}`)]);
  expect(all.length).toBeGreaterThan(0);
  expect([...new Set(all)]).toEqual(all);
});
