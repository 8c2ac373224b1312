import { npyHeader } from '@spindrift/formats';
import { constants, Ensemble } from '@spindrift/core';
import { describe, expect, test } from 'vitest';
import { forEachPair, legsOf, modulationAt, momentsOf, quenchDataset, spinHalfParts, stepCount } from '../src/index.js';
import { chain, prepared } from './support.js';

function pairsOf({ model }) {
  const found = [];
  forEachPair(spinHalfParts(model)[0], model.lattice, (i, j, tensor) =>
    found.push([i, j, ...tensor.map((row, a) => row[a])]),
  );
  return found;
}

describe('the model', () => {
  test('one-site terms of spins 1/2 are a field and a constant', async () => {
    const terms = [
      { kind: 'field', h: [1, 2, 3], weights: [1, -1] },
      { kind: 'anisotropy', K: 2 },
    ];
    const [{ fields, constant }] = spinHalfParts((await prepared(chain(2, { terms }))).model);
    expect([...fields]).toEqual([1, 2, 3, -1, -2, -3]);
    expect(constant).toBeCloseTo(-1, 14);
  });

  test('the secular dipolar coupling keeps the flip-flop of like spins only', async () => {
    const spins = ['1H', '1H', '19F'].map((type, i) => ({ type, position: `0 0 ${2 * i} angstrom` }));
    const [like, unlike] = pairsOf(await prepared({ spins, terms: [{ kind: 'dipolar', secular: true }] }));
    const b = (-2 * 1e-7 * 2.6752218708e8 ** 2 * constants.hbar) / 2e-10 ** 3;
    expect(like.slice(2).map((x) => +(x / b).toFixed(6))).toEqual([-0.5, -0.5, 1]);
    expect(unlike.slice(0, 4).map(Math.abs)).toEqual([0, 2, 0, 0]);
  });

  test.each(['# trap 2\n0, 2, 0.5\n0, 0, 3\n0, 0, 0\n', '0 2 0.5\r\n2 0 3\r\n0.5 3 0', '0;0;0\n2;0;0\n0,5;3;0\n'])(
    'reads the coupling matrix %j',
    async (file) => {
      const quench = await prepared(
        chain(3, { terms: [{ kind: 'exchange', J: [0, 0, 2], matrix: 'J.csv' }] }),
        {},
        { file },
      );
      expect(pairsOf(quench)).toEqual([
        [0, 1, 0, 0, 4],
        [0, 2, 0, 0, 1],
        [1, 2, 0, 0, 6],
      ]);
    },
  );

  test('reads a coupling matrix from .npy', async () => {
    const numbers = Buffer.from(Float64Array.of(0, 2, 0.5, 0, 0, 3, 0, 0, 0).buffer);
    const file = Buffer.concat([npyHeader('float64', [3, 3]), numbers]);
    const quench = await prepared(
      chain(3, { terms: [{ kind: 'exchange', J: [0, 0, 2], matrix: 'J.npy' }] }),
      {},
      { file },
    );
    expect(pairsOf(quench).map((pair) => pair[4])).toEqual([4, 1, 6]);
  });

  test('steps stop at the corners of a modulation', async () => {
    const terms = [{ kind: 'field', h: [1, 0, 0], modulation: { times: [0.5, 1, 1, 3], values: [0, 1, 4, 0] } }];
    const { model, times } = await prepared(chain(2, { terms }), { time: [0, 1, 2] });
    const legs = legsOf(model.parts, times);
    expect(legs.map(({ from, to, output }) => [from, to, output])).toEqual([
      [0, 0, 0],
      [0, 0.5, undefined],
      [0.5, 1, 1],
      [1, 2, 2],
    ]);
    expect(legs.map((leg) => stepCount(leg, 0.1))).toEqual([0, 5, 5, 10]);
    const { modulation } = model.parts[0];
    expect([0, 0.75, 1, 2, 9].map((time) => modulationAt(modulation, time))).toEqual([0, 0.5, 4, 2, 0]);
    expect(modulationAt(modulation, 1, -1)).toBe(1);
  });
});

test.each([
  ['neel', { shape: 'square', size: [2, 2] }, [1, -1, -1, 1]],
  ['domain-wall', { shape: 'chain', size: [3] }, [1, -1, -1]],
  [
    {
      directions: [
        [3, 0, 4],
        [0, 0, -2],
      ],
    },
    { shape: 'chain', size: [3] },
    [0.8, -1, 0.8],
  ],
  [{ pattern: 'd+?' }, { shape: 'chain', size: [4] }, [-1, 0, undefined, -1]],
])('the initial state %j', async (initial, lattice, heights) => {
  const { directions } = (await prepared({ units: 'natural', lattice }, { initial })).initial;
  expect(directions.map((direction) => direction?.[2])).toEqual(heights);
});

describe('observables', () => {
  /** Four spins along x, with the variances of y and z squeezed by `factor` along an oblique axis. */
  function means(at, factor, norm = 1) {
    const row = new Float64Array(at.width);
    const [sum, difference] = [(factor + 1 / factor) / 2, (factor - 1 / factor) / 2];
    row[at.norm] = 1;
    row.set([2, 0, 0], at.total);
    row.set([4, 0, 0, 0, sum, difference, 0, difference, sum], at.square);
    return row.map((x) => x * norm);
  }
  const experiment = { initial: { direction: [1, 0, 0] }, observables: ['magnetization', 'squeezing'] };

  test('squeezing is the least variance normal to the spin, over that of a coherent state', async () => {
    const quench = await prepared(chain(4), experiment);
    const at = momentsOf(quench);
    const { sx, squeezingDb } = quenchDataset(quench, at, means(at, 0.1, 1.3));
    expect(sx.values[0]).toBeCloseTo(0.5, 14);
    expect(squeezingDb.values[0]).toBeCloseTo(-10, 10);
  });

  test('an ensemble is averaged before the function is taken', async () => {
    const quench = await prepared(chain(4), experiment);
    const at = momentsOf(quench);
    const ensemble = new Ensemble();
    for (const factor of [0.5, 2, 0.5, 2]) ensemble.add(means(at, factor), 1);
    const { squeezing, sx } = quenchDataset(quench, at, ensemble);
    expect(squeezing.values[0]).toBeCloseTo(1.25, 12);
    expect(squeezing.error[0]).toBeCloseTo(0.25 * Math.sqrt(3), 12);
    expect(sx.error[0]).toBe(0);
  });
});

test.each([
  [
    'bbgky',
    chain(2),
    { observables: ['loschmidt'] },
    'bbgky cannot treat loschmidt; use the solver trotter or weiss-field',
  ],
  ['weiss-field', chain(2, { dissipation: { up: 1 } }), {}, 'system.dissipation: weiss-field cannot treat'],
  ['weiss-field', chain(2), { initial: { pattern: 'u?' } }, 'use the solver trotter or bbgky'],
  ['bbgky', chain(2), { initial: { groundOf: [] } }, 'experiment.initial.groundOf: bbgky cannot'],
  ['bbgky', { units: 'natural', lattice: { shape: 'chain', size: [2], spin: 1 } }, {}, 'system.lattice.spin'],
  ['trotter', chain(2), { initial: { pattern: 'u?' }, observables: ['entanglement'] }, 'needs a pure state'],
  ['trotter', chain(2), { initial: 'neel', observables: ['squeezing'] }, 'squeezing needs a total spin'],
  ['trotter', { units: 'natural', lattice: { shape: 'tetrahedron' } }, { initial: 'neel' }, 'bipartite'],
  ['trotter', chain(2), { initial: { direction: [0, 0, 0] } }, 'zero vector'],
  ['trotter', chain(2), { time: [1, 0.5] }, 'experiment.time: must ascend'],
  ['trotter', chain(2), { observables: ['correlation'], pairs: [[1, 1]] }, 'experiment.pairs.0: names a site twice'],
  ['trotter', chain(2, { dissipation: { up: -1 } }), {}, 'cannot be negative'],
  ['trotter', chain(2, { terms: [{ kind: 'exchange', J: 1, secular: true }] }), {}, 'secular: unknown key'],
  ['trotter', chain(1e6), {}, 'memory'],
])('%s refuses %j with %j', async (solver, system, experiment, message) => {
  await expect(prepared(system, experiment, { solver })).rejects.toThrow(message);
});
