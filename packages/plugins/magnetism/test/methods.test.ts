import { JobValidator, Registry } from '@spindrift/core';
import magnetism from '@spindrift/magnetism';
import { alone, embeddedLinearAlgebra } from '@spindrift/numerics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { deviation, exchange, ring, run, spin, valuesOf } from './support.js';

const AT = { field: '0 0.3 4 T', temperature: '1.5 6 80 K' };
const TASKS = {
  susceptibility: ['chiT'],
  'susceptibility-tensor': ['chiT'],
  magnetization: ['magnetization', 'siteMoment'],
  'heat-capacity': ['heatCapacity', 'entropy'],
};
const tilted = (frame, E = 0.4) => ({
  spins: [spin(1, [2.1, 2.1, 2.3], { gFrame: frame }), spin(0.5)],
  terms: [exchange(0, 1, 2), { kind: 'zero-field', site: 0, D: '-3 cm-1', E: `${E} cm-1`, frame }],
});

async function expectSame(system, experiment, options, tolerance, tasks = TASKS) {
  for (const [task, names] of Object.entries(tasks)) {
    const [got, wanted] = await Promise.all(
      [options, { method: 'dense' }].map((own) => run(task, system, experiment, own)),
    );
    for (const name of names)
      expect(deviation(got.variables[name].values, wanted.variables[name].values), `${task} ${name}`).toBeLessThan(
        tolerance,
      );
  }
}

describe('every method gives what the whole matrix gives', () => {
  const sites = (gs) => [1, 0.5, 1, 0.5, 1].map((value, i) => spin(value, gs[i % gs.length]));
  test('multiplets, also across a static field', async () => {
    await expectSame(ring(sites([2.1]), [3, -1, 2]), AT, {}, 1e-9);
    await expectSame(ring(sites([2.1]), [3, -1, 2]), { ...AT, direction: [1, 2, 0], staticField: '0 1 1 T' }, {}, 1e-9);
  });
  test('blocks of total m', () => expectSame(ring(sites([2.2, 1.9]), [3, -1, 2]), AT, {}, 1e-9));
  test('first order, while exchange is strong', () =>
    expectSame(ring(sites([2.2, 1.9]).slice(0, 3), [-3e4, -1e4]), AT, { method: 'first-order' }, 1e-5));
  test('blocks of permutations', async () => {
    const system = ring(
      [0, 1, 0, 1, 0, 1, 0, 1, 0, 1].map((k) => spin(0.5, 2 + k / 4)),
      [2],
    );
    const nudged = { ...system, terms: [...system.terms, exchange(0, 1, 1e-7), exchange(1, 2, 2e-7)] };
    const at = { field: '3 T', temperature: '2 K' };
    expect(
      deviation(
        await valuesOf('siteMoment', 'magnetization', system, at),
        await valuesOf('siteMoment', 'magnetization', nudged, at),
      ),
    ).toBeLessThan(1e-6);
  });
  test('the reduced basis', async () => {
    const system = {
      spins: [{ ion: 'Dy(LS)' }],
      terms: [{ kind: 'crystal-field', B: { '2,0': '420 cm-1', '2,1': '-60 cm-1', '4,3': '180 cm-1' } }],
    };
    const job = (method) =>
      valuesOf(
        'magnetization',
        'magnetization',
        system,
        { field: '1 7 T', temperature: '2 10 K' },
        { grid: { kind: 'lebedev', size: 5 }, method },
      );
    const off = deviation(await job('auto'), await job('dense'));
    expect(off).toBeLessThan(5e-5);
    expect(off).toBeGreaterThan(0);
  });
  test.each([
    ['one g', ring(new Array(6).fill(spin(1)), [3, 2, 2.5, 1]), {}],
    [
      'two g',
      ring(
        [2, 2.3, 2, 2, 2].map((g, i) => spin(i < 1 ? 2 : 1, g)),
        [3, 2, 2.5, 1],
      ),
      {},
    ],
    [
      'no symmetry',
      {
        spins: sites([2]),
        terms: [...ring(sites([2]), [3, 2]).terms, { kind: 'zero-field', site: 0, D: '2 cm-1', frame: '20 40 0 deg' }],
      },
      { direction: [0, 0, 1] },
    ],
  ])('lanczos within its errors: %s', async (name, system, keys) => {
    const at = { field: '0.01 3 T', temperature: '1.5 6 40 K', ...keys };
    const cases = [
      ['magnetization', 'siteMoment'],
      ['heat-capacity', 'heatCapacity'],
      ['susceptibility', 'chi', { field: '0 3 T', differential: true }],
    ];
    if (name === 'no symmetry') cases.push(['susceptibility-tensor', 'principalChiT', { field: '1 T' }]);
    for (const [task, variable, own] of cases) {
      const { values, error } = (await run(task, system, { ...at, ...own }, { method: 'lanczos', samples: 10 }))
        .variables[variable];
      const exact = await valuesOf(variable, task, system, { ...at, ...own });
      exact.forEach((value, i) =>
        expect(Math.abs(values[i] - value), `${variable}[${i}]`).toBeLessThan(5 * error[i] + 1e-6),
      );
      expect(deviation(values, exact), variable).toBeLessThan(0.1);
    }
  });
  test('levels', async () => {
    const system = ring(sites([2.1]), [3, -1, 2]);
    const energies = (method) =>
      valuesOf('energy', 'levels', system, { field: '-1 5 T', staticField: '1 0 0 T' }, { method, states: 9 });
    for (const method of ['auto', 'lanczos'])
      expect(deviation(await energies(method), await energies('dense'))).toBeLessThan(1e-8);
  });
});

test('a powder does not care how the molecule is turned, nor which symmetry is found', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.integer({ min: 0, max: 180 }), { minLength: 3, maxLength: 3 }),
      fc.constantFrom(0, 0.7),
      async (angles, E) => {
        const got = await valuesOf('magnetization', 'magnetization', tilted(`${angles.join(' ')} deg`, E), AT);
        const wanted = await valuesOf('magnetization', 'magnetization', tilted('0 0 0 deg', E), AT, {
          grid: { kind: 'lebedev', size: 29 },
        });
        expect(deviation(got, wanted)).toBeLessThan(1e-4);
      },
    ),
    { numRuns: 4 },
  ));

test('a static field needs the whole sphere', async () => {
  const job = (options) =>
    valuesOf(
      'magnetization',
      'magnetization',
      { spins: [spin(1)], impurity: { spin: 0.5, fraction: 0.1 } },
      { ...AT, staticField: '0 1 2 T' },
      options,
    );
  expect(deviation(await job({}), await job({ grid: { kind: 'lebedev', size: 41, region: 'sphere' } }))).toBeLessThan(
    1e-4,
  );
});

test('thermodynamic relations hold', async () => {
  const system = { ...tilted('10 50 20 deg'), molarMass: '500 g/mol', debye: { temperature: '50 K' } };
  const at = (field, temperature, direction = [1, 0, 1]) => ({
    field: `${field} T`,
    temperature: `${temperature} K`,
    direction,
  });
  const slope = ([a, b]) => (b - a) / 2e-3;
  const chi = await valuesOf('chi', 'susceptibility', system, { ...at(2, 3), differential: true });
  expect(chi[0]).toBeCloseTo(
    0.55849394 * slope(await valuesOf('magnetization', 'magnetization', system, at('1.999 2.001', 3))),
    6,
  );
  // Maxwell: ∂S/∂B = ∂M/∂T, with μ_B/k = 0.6717138 K/T.
  const bySlope = slope(await valuesOf('magnetization', 'magnetization', system, at(2, '2.999 3.001')));
  expect(slope(await valuesOf('entropy', 'heat-capacity', system, at('1.999 2.001', 3)))).toBeCloseTo(
    0.6717138 * bySlope,
    6,
  );
  const [rise] = await valuesOf('temperatureChange', 'magnetocaloric', system, at(2, 3));
  const total = async (field, T) =>
    (await valuesOf('entropy', 'heat-capacity', system, at(field, T)))[0] + 78 * (T / 50) ** 3;
  expect(await total(2, 3 + rise)).toBeCloseTo(await total(0, 3), 6);
  // In a weak field the torque is that of the tensor.
  const tensor = await valuesOf('chiT', 'susceptibility-tensor', system, at(0, 3));
  const torque = await valuesOf('torque', 'magnetization', system, at(0.001, 3, [0, 0, 1]));
  expect(
    deviation(
      torque,
      [tensor[5], -tensor[2], 0].map((value) => (1e-6 * 0.46686448 * value) / (3 * 0.55849394)),
    ),
  ).toBeLessThan(1e-5);
});

test('components add, each with its own corrections', async () => {
  const parts = [
    { ...tilted('0 0 0 deg'), tip: '1e-3 cm3/mol' },
    { spins: [spin(2.5)], terms: [], zJ: '-0.1 cm-1' },
  ];
  const [a, b] = await Promise.all(parts.map((part) => valuesOf('chi', 'susceptibility', part, AT)));
  const mixed = await valuesOf('chi', 'susceptibility', { components: [{ ...parts[0], weight: 2 }, parts[1]] }, AT);
  expect(
    deviation(
      mixed,
      a.map((value, i) => 2 * value + b[i]),
    ),
  ).toBeLessThan(1e-12);
});

test('nothing overflows at 10 mK and 100 T', async () => {
  const at = { field: '0 100 T', temperature: '10 mK' };
  for (const method of ['dense', 'blocks']) {
    const system = ring([spin(3.5), spin(3.5), spin(0.5)], [1]);
    expect(deviation(await valuesOf('magnetization', 'magnetization', system, at, { method }), [0, 15])).toBeLessThan(
      1e-10,
    );
    expect((await valuesOf('heatCapacity', 'heat-capacity', system, at, { method }))[1]).toBe(0);
    expect((await valuesOf('chi', 'susceptibility', system, { ...at, differential: true }, { method }))[1]).toBeCloseTo(
      0,
      12,
    );
  }
});

test('many close temperatures are interpolated without loss', async () => {
  const temperatures = Array.from({ length: 300 }, (_, i) => 2 + 3 * (i % 2) + 1e-4 * i);
  const job = (temperature) =>
    valuesOf('magnetization', 'magnetization', tilted('0 0 0 deg'), {
      field: { from: '0 T', to: '7 T', points: 80 },
      temperature,
      direction: [1, 1, 1],
    });
  expect(
    deviation(
      (await job(`${temperatures.join(' ')} K`)).subarray(80 * 101, 80 * 102),
      await job(`${temperatures[101]} K`),
    ),
  ).toBeLessThan(1e-9);
});

test('track follows true crossings, and not avoided ones', async () => {
  const system = { spins: [spin(1)], terms: [{ kind: 'zero-field', D: '2 cm-1' }] };
  const track = async (direction) =>
    [...(await valuesOf('track', 'levels', system, { field: '0 5 T', direction }))].slice(3);
  expect(await track([0, 0, 1])).toEqual([1, 0, 2]);
  expect(await track([0.01, 0, 1])).toEqual([0, 1, 2]);
});

test('the projections of a pair are the vector-coupling coefficients', async () => {
  const { variables } = await run('multiplets', { spins: [spin(3.5, 2), spin(0.5, 2.2)], terms: [exchange(0, 1, -1)] });
  expect(deviation(variables.projection.values, [7 / 8, 1 / 8, 9 / 8, -1 / 8])).toBeLessThan(1e-12);
  expect(deviation(variables.g.values, [2.025, 1.975])).toBeLessThan(1e-12);
});

describe('exact derivatives agree with differences', () => {
  const validator = new JobValidator(new Registry({ plugins: [magnetism] }));
  const context = {
    linearAlgebra: embeddedLinearAlgebra,
    warn() {},
    freeze() {},
    progress() {},
    team: alone,
    map: async (kernel, inputs) => inputs.map((input) => kernel.cpu(input, context)),
    reduce: async (kernel, inputs, fold, initial) => (await context.map(kernel, inputs)).reduce(fold, initial),
  };
  const systemAt = ([J, g, B, angle, tip]) => ({
    spins: [{ ion: 'Co(II)Oh(w)' }, spin(0.5, 2 + g)],
    terms: [
      exchange(0, 1, 2 + J),
      {
        kind: 'crystal-field',
        site: 0,
        B: { '2,0': `${-90 + B} cm-1`, '2,2': '20 cm-1' },
        frame: `0 ${0.4 + angle} 0 rad`,
      },
    ],
    tip: `${tip} cm3/mol`,
    zJ: '-0.05 cm-1',
    molarMass: '400 g/mol',
  });
  test.each([
    ['susceptibility', 'chiT', {}],
    ['susceptibility', 'chiT', { differential: true }],
    ['magnetization', 'magnetization', {}],
    ['heat-capacity', 'heatCapacity', {}],
    ['magnetocaloric', 'entropyChange', {}],
  ])('%s %s %o', (name, variable, keys) =>
    compare(name, variable, systemAt, name === 'susceptibility' ? 5 : 4, keys, { grid: { kind: 'lebedev', size: 3 } }),
  );

  const isotropic = ([J, K, g]) => ring(Array(6).fill(spin(1.5, 2 + g)), [3 + J, 2 + K]);
  const twoG = ([J, g]) =>
    ring(
      [0, 1, 0, 1, 0, 1].map((odd) => spin(1 + odd / 2, 2 + odd * (0.2 + g))),
      [3 + J],
    );
  const rhombic = (x, [a, b, c, d] = x.map((value) => 100 * value)) => ({
    spins: [{ ion: 'Co(II)Oh(w)' }],
    terms: [
      {
        kind: 'crystal-field',
        B: { '2,0': `${a - 90} cm-1`, '2,2': `${b + 20} cm-1`, '2,-1': `${c + 9} cm-1`, '2,1': `${d} cm-1` },
      },
    ],
  });
  const biquadratic = ([J, K]) => ({
    spins: [spin(1, 2, { orbital: 1, orbitalFactor: 2 }), spin(1), spin(1)],
    terms: [
      exchange(0, 1, 3 + J),
      exchange(1, 2, 1),
      { kind: 'spin-orbit', site: 0, lambda: ['1 cm-1', `${0.3 + K} cm-1`] },
    ],
  });
  test.each([
    ['coupled multiplets', 'susceptibility', 'chiT', isotropic, 3, { differential: true }],
    ['projected multiplets', 'heat-capacity', 'heatCapacity', biquadratic, 2, {}],
    ['blocks of permutations', 'magnetization', 'magnetization', twoG, 2, { field: '3 T' }],
    [
      'more changes than temperatures',
      'magnetization',
      'magnetization',
      rhombic,
      4,
      { direction: [1, 2, 3], temperature: '2 90 K' },
    ],
  ])('%s', (_, ...job) => compare(...job));

  async function compare(name, variable, systemOf, count, keys, options = {}) {
    const task = magnetism.tasks[name];
    const pose = (x) =>
      task.prepare(
        validator.validate({
          solver: 'magnetism',
          task: name,
          system: systemOf(x),
          experiment: { ...AT, ...keys },
          options,
        }).input,
      );
    const origin = [0, 0, 0, 0, 0];
    const neighbours = origin
      .slice(0, count)
      .flatMap((_, k) => [1e-5, -1e-5].map((step) => pose(origin.with(k, step))));
    const changes = await task.linearResponse(pose(origin), neighbours, context);
    for (let k = 0; k < count; k++) {
      const [up, down] = (await Promise.all([0, 1].map((side) => task.run(neighbours[2 * k + side], context)))).map(
        (result) => result[variable].values,
      );
      expect(
        deviation(
          changes[2 * k][variable].map((value, i) => value - changes[2 * k + 1][variable][i]),
          up.map((value, i) => value - down[i]),
        ),
        `parameter ${k}`,
      ).toBeLessThan(1e-4);
    }
  }
});

test('a sharp powder without symmetry agrees with a fine grid', async () => {
  const system = {
    spins: [spin(0.5, [0.5, 2, 18], { gFrame: '10 50 20 deg' }), spin(0.5, [2, 2, 3])],
    terms: [exchange(0, 1, 0.3), { kind: 'dzyaloshinskii-moriya', between: [0, 1], D: '0.1 0 0 cm-1' }],
  };
  const at = (options) =>
    valuesOf('magnetization', 'magnetization', system, { field: '5 T', temperature: '2 K' }, options);
  expect(deviation(await at(), await at({ grid: { kind: 'lebedev', size: 95 } }))).toBeLessThan(1e-4);
});

test('many fields are interpolated to the tolerance, on both sides of zero', async () => {
  const system = { spins: [spin(2)], terms: [{ kind: 'zero-field', D: '3 cm-1' }] };
  const of = (field) => valuesOf('chi', 'susceptibility', system, { field, temperature: '1.8 K' });
  const many = await of({ from: '-7 T', to: '7 T', points: 141 });
  const few = await of('-6.3 0 0.1 2.9 T');
  [7, 70, 71, 99].forEach((f, k) => expect(Math.abs(many[f] / few[k] - 1)).toBeLessThan(1e-4));
});

test('lanczos warns that M/B and dM/dB differ, by as much as the exact method does', async () => {
  const system = ring([spin(1.5, 2.1), spin(1.5), spin(1), spin(0.5, [2, 2, 2.2])], [-1]);
  const share = async (options) => {
    const { warnings } = await run(
      'susceptibility',
      system,
      { field: '1 T', temperature: '2 K', direction: [1, 0, 1] },
      options,
    );
    return Number(/differ by (\d+) %/.exec(warnings.join())[1]);
  };
  expect(Math.abs((await share({ method: 'lanczos', samples: 4 })) - (await share()))).toBeLessThan(5);
});

test.each([
  ['susceptibility', { spins: [spin(0.5)], terms: [{ kind: 'zero-field', D: '1 K' }] }, AT, {}, /rank 2/],
  ['susceptibility', { spins: [spin(1)], terms: [{ kind: 'stevens', B: { '4,0': '1 K' } }] }, AT, {}, /rank 4/],
  ['susceptibility', { spins: [spin(1)] }, { temperature: '0 K' }, {}, /temperature.*positive/],
  ['susceptibility', { spins: [spin(1)], impurity: { spin: 1, fraction: 1.5 } }, AT, {}, /fraction/],
  ['susceptibility', tilted('0 0 0 deg'), AT, { method: 'first-order' }, /isotropic/],
  ['magnetization', { spins: [spin(2.5, [2, 2, 2.1], { count: 8 })] }, AT, {}, /1679616.*lanczos/],
  ['magnetization', { spins: [spin(2.5, [2, 2, 2.1], { count: 6 })] }, AT, { method: 'dense' }, /46656.*lanczos/],
  ['magnetization', { spins: [spin(2.5, 2, { count: 14 })] }, AT, {}, /dimension.*lanczos/],
  ['magnetocaloric', { spins: [spin(1)] }, AT, {}, /molarMass/],
  ['multiplets', tilted('0 0 0 deg'), undefined, {}, /isotropic/],
  ['states', { spins: [spin(1)] }, { doublets: [[0, 3]] }, {}, /doublets.0/],
])('refusal %#', (task, system, experiment, options, message) =>
  expect(run(task, system, experiment, options)).rejects.toThrow(message),
);

test.each([
  ['susceptibility', { spins: [spin(2.5)], zJ: '1 cm-1' }, AT, /would order/],
  ['states', { spins: [spin(1)], terms: [{ kind: 'zero-field', D: '-2 cm-1', E: '0.5 cm-1' }] }, {}, /split/],
  ['magnetocaloric', { spins: [spin(1)], molarMass: '1 kg/mol' }, AT, /temperatureChange is missing/],
])('warning %#', async (task, system, experiment, message) =>
  expect((await run(task, system, experiment)).warnings.join()).toMatch(message),
);
