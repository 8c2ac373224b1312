import rovibronic from '@spindrift/rovibronic';
import { createEngine } from '@spindrift/scheduler';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { apart, axis, band, inUnit, KELVIN, peakOf, run, state, sticks, STRENGTHS, total, values } from './support.js';

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);

/** The strength of all lines from each lower level up to `highest`, over its degeneracy. */
async function sumRule(system, highest, jMax) {
  const [lines, levels] = await Promise.all(['lines', 'levels'].map((task) => run(task, system, STRENGTHS, { jMax })));
  const [names, strengths] = [lines.variables.line.labels, values(lines, 'intensity')];
  return levels.variables.level.labels.flatMap((name, i) =>
    name.startsWith('X ') && Number(name.split(' ')[1]) <= highest
      ? [total(strengths.filter((_, line) => names[line].endsWith(` - ${name}`))) / values(levels, 'degeneracy')[i]]
      : [],
  );
}

test('the strengths from a level of a linear molecule add up to its degeneracy', async () => {
  const lambdas = fc.constantFrom(['Pi', 'Pi'], ['Pi', 'Sigma-'], ['Delta', 'Phi']);
  const property = fc.asyncProperty(
    lambdas,
    fc.integer({ min: 1, max: 4 }),
    between(-50, 50),
    async ([lower, upper], doubled, A) => {
      const spin = doubled / 2;
      const system = {
        type: 'linear',
        nuclei: [{ spin: 1 }],
        states: [
          state(
            'X',
            { B: 1, A, gamma: 0.1 },
            { lambda: lower, spin, hyperfine: [inUnit({ a: 0.1, b: 0.2, eQq0: 0.1 })] },
          ),
          state('A', { Origin: 1e4, B: 0.8 }, { lambda: upper, spin }),
        ],
        moments: [{ bra: 'A', ket: 'X', strength: '1 D' }],
      };
      const sums = await sumRule(system, 2, 3);
      expect(
        apart(
          sums,
          sums.map(() => 1),
        ),
      ).toBeLessThan(1e-10);
    },
  );
  await fc.assert(property, { numRuns: 2 });
});

test.each([
  ['C3v', 'A1', 'E', 1, 2],
  ['C3v', 'E', 'E', 0, 1],
  ['C4v', 'E', 'B2', 1, 1],
  ['D3h', "A1'", "E'", 1, 2],
  ['D6h', 'A1g', 'A2u', 0, 1],
  ['D2d', 'A1', 'E', 1, 2],
  ['D5d', 'A1g', 'E1u', 1, 2],
])('so do those of a %s top from %s to %s', async (pointGroup, lower, upper, component, sum) => {
  const ofE = (symmetry) => (symmetry.startsWith('E') ? { zeta: 0.3, qPlus: 0.01 } : {});
  const states = [
    state('X', { B: 1, C: 0.6, ...ofE(lower) }, { symmetry: lower }),
    state('A', { Origin: 1e3, B: 0.9, C: 0.55, ...ofE(upper) }, { symmetry: upper }),
  ];
  const sums = await sumRule(
    { type: 'symmetric-top', pointGroup, states, moments: [{ bra: 'A', ket: 'X', component }] },
    4,
    5,
  );
  expect(
    apart(
      sums,
      sums.map(() => sum),
    ),
  ).toBeLessThan(1e-10);
});

test('and those of an asymmetric top, from near-prolate to near-oblate', async () => {
  const property = fc.asyncProperty(between(0.901, 3.099), async (B) => {
    const sums = await sumRule({ ...band(), set: { 'X.B': `${B} cm-1` } }, 13, 14);
    expect(peakOf(sums.map((own) => own - 1))).toBeLessThan(1e-10);
  });
  await fc.assert(property, { numRuns: 2 });
});

test('a radical has the same lines and labels in every representation', async () => {
  const systemIn = (representation) => ({
    type: 'asymmetric-top',
    representation,
    nuclei: [{ spin: 1 }],
    states: [
      state(
        'X',
        { A: 3, B: 1.3, C: 0.9, eaa: 0.02, ebb: -0.01, eab: 0.01 },
        { spin: 0.5, hyperfine: [inUnit({ aF: 1e-3, Taa: 1e-3, Tab: 2e-3, chiCC: 1e-3, chiAB: 1e-3 })] },
      ),
    ],
    moments: ['a', 'b'].map((own, i) => ({ bra: 'X', ket: 'X', axis: own, strength: `${1 + i} D` })),
  });
  const [first, ...others] = await Promise.all(
    ['Ir', 'IIIl'].map(async (representation) => {
      const levels = await run('levels', systemIn(representation), { temperature: '1 K' }, { jMax: 1.5 });
      return [
        ...values(levels, 'ka'),
        ...values(levels, 'kc'),
        ...(await sticks(systemIn(representation), { ...STRENGTHS }, { jMax: 1.5 })),
      ];
    }),
  );
  for (const other of others) expect(apart(first, other)).toBeLessThan(1e-8);
});

test('axis switching is a turn of the upper axes', async () => {
  const [angle, cold] = [0.2, { temperature: '2 K' }];
  const switched = (representation) =>
    band(
      {},
      { representation, moments: [{ bra: 'A', ket: 'X', axis: 'b', switching: { axis: 'c', angle: `${angle} rad` } }] },
    );
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  const perturbations = [{ op: 'Na Nb', bra: 'A', ket: 'A', value: `${2 * (2.9 - 1.2) * s * c} cm-1` }];
  const expected = await sticks(
    band(
      { A: 2.9 * c * c + 1.2 * s * s, B: 2.9 * s * s + 1.2 * c * c },
      { perturbations, moments: [{ bra: 'A', ket: 'X', axis: 'b' }] },
    ),
    cold,
    { jMax: 4 },
  );
  for (const representation of ['Ir', 'IIr', 'IIIr'])
    expect(apart(await sticks(switched(representation), cold, { jMax: 4 }), expected)).toBeLessThan(1e-9);
});

test('Coriolis coupling about a splits K = 1 as a two-level system does', async () => {
  const states = [0, 3].map((Origin, i) => state(`v${i}`, { Origin, A: 5, B: 1, C: 1 }, { manifold: 'X' }));
  const system = {
    type: 'asymmetric-top',
    states,
    perturbations: [{ op: 'Na', bra: 'v0', ket: 'v1', value: '2 cm-1' }],
  };
  const result = await run('levels', system, { levels: ['v0 1 1 0', 'v1 1 1 1', 'v0 1 0 1'] });
  expect(apart(values(result, 'energy'), [7.5 - 2.5, 7.5 + 2.5, 2])).toBeLessThan(1e-12);
});

test('the partition function of a heavy top is the classical one, whatever jMax is', async () => {
  const [A, B, C, kT] = [0.3, 0.2, 0.12, 100 * KELVIN];
  const system = {
    type: 'asymmetric-top',
    states: [state('X', { A, B, C })],
    moments: [{ bra: 'X', ket: 'X', axis: 'a' }],
  };
  const result = await run('lines', system, { temperature: '100 K' }, { jMax: 2 });
  const correction = (2 * (A + B + C) - (A * B) / C - (B * C) / A - (A * C) / B) / (12 * kT);
  expect(
    values(result, 'partitionFunction')[0] / (Math.sqrt((Math.PI * kT ** 3) / (A * B * C)) * (1 + correction)),
  ).toBeCloseTo(1, 5);
  expect(result.warnings.join()).toMatch(/jMax/);
});

test('listed equivalent nuclei give the weights that they replace', async () => {
  const sumOf = async (system) =>
    values(await run('lines', system, { temperature: '8 K' }, { jMax: 2 }), 'partitionFunction')[0];
  const protons = (count) => Array.from({ length: count }, (_, i) => ({ type: '1H', equivalentToNext: i < count - 1 }));
  const raman = [{ bra: 'X', ket: 'X', rank: 2, component: 0 }];
  const pair = { type: 'linear', states: [state('X', { B: 4 })], moments: raman };
  const methyl = { type: 'symmetric-top', states: [state('X', { B: 2, C: 5 })], moments: raman };
  expect(await sumOf({ ...pair, nuclei: protons(2), weights: { antisymmetric: 0 } })).toBeCloseTo(
    await sumOf({ ...pair, weights: { antisymmetric: 3 } }),
    9,
  );
  expect(await sumOf({ ...methyl, nuclei: protons(3) })).toBeCloseTo(
    await sumOf({ ...methyl, weights: { A1: 4, A2: 4, E: 4 } }),
    9,
  );
});

test('ortho and para keep the ratio of their spin temperature, and vibrations their own', async () => {
  const system = {
    type: 'linear',
    weights: { symmetric: 1, antisymmetric: 3 },
    states: [state('X', { B: 60 }), state('V', { Origin: 1000, B: 60 })],
    moments: ['X', 'V'].map((name) => ({ bra: name, ket: name, rank: 2 })),
  };
  const lines = ['X 2 e 1 - X 0 e 1', 'X 3 e 1 - X 1 e 1', 'V 2 e 1 - V 0 e 1'];
  const result = await run('lines', system, {
    temperature: '1 K',
    spinTemperature: '3000 K',
    vibrationalTemperature: '1000 K',
    lines,
  });
  const [para, ortho, hot] = values(result, 'intensity').map(
    (own, i) => (own / values(result, 'lineStrength')[i]) * [1, 9, 1][i],
  );
  expect(ortho / para).toBeCloseTo(3, 6);
  expect(hot / para).toBeCloseTo(Math.exp(-1 / KELVIN), 9);
});

test('fields give the second-order Stark shift, slopes that are the moments, and Zeeman triplets', async () => {
  const rotor = {
    type: 'linear',
    states: [state('X', { B: 1 }, { gr: 0.5 })],
    moments: [{ bra: 'X', ket: 'X', strength: '2 D' }],
  };
  const stark = await run('field-levels', rotor, { electricField: '100 V/cm', count: 1 });
  const coupling = 2 * 100 * 1.6792e-5;
  expect(values(stark, 'energy')[0] / (-(coupling ** 2) / 6)).toBeCloseTo(1, 4);
  expect(values(stark, 'dipole')[0] / ((2 * coupling) / 3)).toBeCloseTo(1, 4);
  const crossed = await run('field-levels', rotor, { electricField: '100 V/cm', angle: '70 deg', count: 1 });
  expect(values(crossed, 'energy')[0]).toBeCloseTo(values(stark, 'energy')[0], 12);
  const linesIn = (polarization) => run('lines', rotor, { field: '1 T', polarization, ...STRENGTHS }, { jMax: 1 });
  const [pi, sigma] = await Promise.all(['parallel', 'perpendicular'].map(linesIn));
  expect(apart([...values(pi, 'position'), ...values(pi, 'intensity')], [2, 4])).toBeLessThan(1e-12);
  expect(
    apart([...values(sigma, 'position'), ...values(sigma, 'intensity')], [2 - 0.2334322, 2 + 0.2334322, 2, 2]),
  ).toBeLessThan(1e-6);
});

test('a Σ radical is a prolate top with K = 0, in a field too', async () => {
  const common = { nuclei: [{ type: '1H' }] };
  const linear = {
    ...common,
    type: 'linear',
    states: [state('X', { B: 1, gamma: 0.05 }, { spin: 0.5, hyperfine: [inUnit({ b: 0.01, c: 0.03 })] })],
  };
  const top = {
    ...common,
    type: 'symmetric-top',
    states: [state('X', { B: 1, C: 1e3, ebb: 0.05 }, { spin: 0.5, hyperfine: [inUnit({ aF: 0.02, Tcc: 0.02 })] })],
  };
  const [a, b] = await Promise.all(
    [linear, top].map((system) => run('field-levels', system, { field: '0.3 T', m: 1, count: 6 })),
  );
  expect(apart(values(a, 'energy'), values(b, 'energy'))).toBeLessThan(1e-9);
});

test('exact derivatives of a contour give the errors that differences give', async () => {
  const experiment = {
    temperature: '6 K',
    intensity: 'hitran',
    wavenumber: axis(985, 1015, 121),
    linewidth: { gaussian: '1 cm-1', lorentzian: '0.3 cm-1' },
  };
  const system = band({}, { moments: ['a', 'b'].map((own) => ({ bra: 'A', ket: 'X', axis: own, strength: '1 D' })) });
  const data = values(await run('spectrum', system, experiment, { jMax: 6 }), 'spectrum');
  const paths = [
    'system.states.A.constants.B',
    'system.states.X.constants.A',
    'system.moments.0.strength',
    'experiment.temperature',
    'experiment.linewidth.gaussian',
  ];
  const fit = {
    data: { values: data.map((own) => `${own} cm2`), sigma: `${peakOf(data) / 100} cm2` },
    vary: paths.map((path) => ({ path })),
  };
  const job = { solver: 'rovibronic', task: 'spectrum', system, experiment, options: { jMax: 6 }, fit };
  const task = rovibronic.tasks.spectrum;
  const answers = [];
  const watched = async (...args) => answers[answers.push(await task.linearResponse(...args)) - 1];
  const plugins = [watched, undefined].map((linearResponse) => ({
    ...rovibronic,
    tasks: { spectrum: { ...task, linearResponse } },
  }));
  const [exact, differences] = await Promise.all(
    plugins.map((plugin) => createEngine({ plugins: [plugin], backend: 'inline' }).run(job)),
  );
  expect(
    peakOf(
      paths.map(
        (_, i) => exact.variables[`fit.p${i + 1}`].error[0] / differences.variables[`fit.p${i + 1}`].error[0] - 1,
      ),
    ),
  ).toBeLessThan(1e-3);
  expect(answers[0].length).toBeGreaterThanOrEqual(paths.length);
});

test('lines are found by branch, and their errors follow from those of the constants', async () => {
  const system = {
    type: 'linear',
    states: [state('X', { B: 2 }), state('A', { Origin: 100, B: 1 })],
    moments: [{ bra: 'A', ket: 'X' }],
    errors: { 'X.B': '0.01 cm-1', 'A.B': '0.01 cm-1' },
    correlation: [
      [1, 1],
      [1, 1],
    ],
  };
  const { variables } = await run('lines', system, { lines: ['R(2)', 'A 1 - 1 - X 2 + 1', 'A 2 - X 2'] });
  expect(apart([...variables.position.values, ...variables.position.error], [100, 90, 94, 0.06, 0.04, 0])).toBeLessThan(
    1e-8,
  );
  expect(variables.intensity.values[2]).toBe(0);
});

test('energies that turn over earn a warning', async () => {
  const result = await run('levels', { type: 'linear', states: [state('X', { B: 1, D: 1e-3 })] }, {}, { jMax: 40 });
  expect(result.warnings.join()).toMatch(/turn over at J = 23, below options.jMax/);
});

const pair = (lower, upper, more) => ({
  type: 'linear',
  states: [state('X', { B: 1 }, lower), state('A', { B: 1 }, upper)],
  ...more,
});
test.each([
  [/moments\.0/, pair({}, { lambda: 'Sigma-' }, { moments: [{ bra: 'A', ket: 'X' }] })],
  [/moments\.0/, pair({ gerade: false }, { gerade: false }, { moments: [{ bra: 'A', ket: 'X' }] })],
  [/moments\.0/, band({}, { pointGroup: 'C2v' })],
  [/perturbations\.0.*manifold/, pair({}, {}, { perturbations: [{ bra: 'A', ket: 'X', value: '1 cm-1' }] })],
  [
    /perturbations\.0/,
    pair(
      {},
      { manifold: 'X', gerade: false },
      { perturbations: [{ op: 'Homog', bra: 'A', ket: 'X', value: '1 cm-1' }] },
    ),
  ],
  [/constants\.p/, pair({ lambda: 'Pi', constants: { p: '1 cm-1' } }, {})],
  [/constants\.DJK/, pair({ constants: { DJK: '1 cm-1' } }, {})],
  [/initial/, pair({}, {}, { initial: [] })],
  [/did you mean X\.B/, pair({}, {}, { set: { 'X.b': '1 cm-1' } })],
])('it refuses %s', (message, system) => expect(run('levels', system)).rejects.toThrow(message));
