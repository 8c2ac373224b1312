import { gaussLegendre } from '@spindrift/numerics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { deviation, engine, inUnit, run, valuesOf, wybourne } from './support.js';

const LOW = { '2,0': 400, '2,-1': 250, '2,2': -130, '4,0': 700, '4,1': 200, '4,-3': -450 };
const LOW_F = { ...LOW, '6,0': -300, '6,5': 220, '6,-4': 150 };
const TRIGONAL = { '2,0': 400, '4,0': 700, '4,-3': -450, '4,3': 100 };
const angles = fc.array(fc.integer({ min: -180, max: 180 }), { minLength: 3, maxLength: 3 });
const sum = (values) => values.reduce((a, b) => a + b);

describe('levels', () => {
  test.each([
    ['Nd3+', LOW_F, {}],
    ['Pr3+', LOW_F, {}],
    ['Co2+', TRIGONAL, {}],
    ['Ni2+', TRIGONAL, {}],
    ['V2+', LOW, { zeta: '0 cm-1' }],
  ])('of %s are the same with and without time reversal and blocks, in any frame', (ion, B, freeIon) =>
    fc.assert(
      fc.asyncProperty(angles, async (frame) => {
        const turned = { ion, freeIon, terms: [wybourne(B, { frame: `${frame.join(' ')} deg` })] };
        const plain = await valuesOf('energy', 'levels', turned, { staticField: '1e-12 0 0 T' });
        expect(
          deviation(await valuesOf('energy', 'levels', { ion, freeIon, terms: [wybourne(B)] }), plain),
        ).toBeLessThan(1e-12);
      }),
      { numRuns: 1 },
    ),
  );

  test('of holes in the opposite field and spin-orbit coupling are those of electrons', async () => {
    const ion = (configuration, sign) => ({
      configuration,
      freeIon: inUnit({ E1: 4500, E2: 22, E3: 460, zeta: sign * 750 }),
      terms: [wybourne({ '2,0': sign * 400, '6,-5': sign * 300 })],
    });
    expect(
      deviation(await valuesOf('energy', 'levels', ion('f12', -1)), await valuesOf('energy', 'levels', ion('f2', 1))),
    ).toBeLessThan(1e-12);
  });

  test("of f² are Racah's in E¹, E² and E³", async () => {
    const energy = await valuesOf('energy', 'free-ion', {
      configuration: 'f2',
      freeIon: inUnit({ E1: 4500, E2: 22, E3: 460, zeta: 0 }),
    });
    const [F, G, D, I, P, S] = [
      0,
      2 * 4500 - 260 * 22 - 4 * 460,
      2 * 4500 + 286 * 22 - 11 * 460,
      2 * 4500 + 70 * 22 + 7 * 460,
      33 * 460,
      9 * 4500,
    ];
    const H = -9 * 460;
    expect(
      deviation(
        energy,
        [H, H, H, F, F, F, G, D, I, P, P, P, S].map((value) => value - H),
      ),
    ).toBeLessThan(1e-12);
  });

  test('have weights that add up to one, and an easy axis that no frame changes', async () => {
    const of = (frame) =>
      run(
        'levels',
        { ion: 'Er3+', terms: [wybourne({ '2,0': -500, '4,0': 300 }, { frame })] },
        { quantization: 'easy-axis', composition: 2 },
        { states: 4 },
      );
    const { mjWeight, jWeight, mJ, term } = (await of('20 50 110 deg')).variables;
    expect([sum(mjWeight.values), sum(jWeight.values)]).toEqual([expect.closeTo(2, 10), expect.closeTo(2, 10)]);
    expect(deviation(mjWeight.values, (await of('0 0 0 deg')).variables.mjWeight.values)).toBeLessThan(1e-6);
    expect(Math.max(...mjWeight.values.subarray(0, mJ.values.length))).toBeCloseTo(0.5, 6);
    expect(term.labels).toEqual(['4I', '2K']);
  });
});

describe('a few states and their corrections give what all states give', () => {
  test.each(['Nd3+', 'V2+'])('%s', async (ion) => {
    const system = {
      ion,
      orbitalReduction: 0.9,
      terms: [wybourne(ion === 'V2+' ? { ...LOW, '4,0': 20000, '4,4': 11000 } : LOW_F)],
    };
    for (const [name, task, experiment] of [
      ['chiTensor', 'susceptibility', { temperature: '30 K', staticField: '1 0 3 T' }],
      ['torque', 'torque', { temperature: '4 K', field: '20 T', angle: '40 deg', axis: [1, 1, 0], start: [0, 0, 1] }],
    ])
      expect(
        deviation(
          await valuesOf(name, task, system, experiment),
          await valuesOf(name, task, system, experiment, { states: 364 }),
        ),
      ).toBeLessThan(1e-5);
  });
});

describe('magnetism', () => {
  const cerium = { ion: 'Ce3+', terms: [wybourne(LOW_F)] };
  const temperature = '5 K';

  test('χ is the slope of M', async () => {
    const moment = await valuesOf('moment', 'magnetization', cerium, { temperature, field: '1.999 2.001 T' });
    const chi = await valuesOf('chiTensor', 'susceptibility', cerium, { temperature, staticField: '0 0 2 T' });
    expect(
      deviation(
        [0, 1, 2].map((a) => (0.558494 * (moment[3 + a] - moment[a])) / 0.002),
        chi.slice(6),
      ),
    ).toBeLessThan(1e-5);
  });

  test("Eu³⁺ has Van Vleck's χ = 8 N μ_B² (gₑ − 1)²/λ", async () => {
    const [chi] = await valuesOf(
      'chi',
      'susceptibility',
      { configuration: 'f6', freeIon: { zeta: '1800 cm-1' } },
      { temperature },
      { basis: 'ground-term' },
    );
    expect(chi / ((8 * 0.260741 * 1.0023193 ** 2) / 300)).toBeCloseTo(1, 5);
  });

  test('components add, and a molecular field shifts 1/χ', async () => {
    const copper = { ion: 'Cu2+', terms: [] };
    const components = [
      { weight: 2, ...cerium },
      { weight: 0.5, ...copper, molecularField: '-3 mol/cm3' },
    ];
    const [a, b, both] = await Promise.all(
      [cerium, copper, { components }].map((system) => valuesOf('chi', 'susceptibility', system, { temperature })),
    );
    expect(both[0]).toBeCloseTo(2 * a[0] + 0.5 / (1 / b[0] + 3), 12);
  });

  test('neutron strengths add up to (2/3) g² J(J + 1)', async () => {
    const { variables, warnings } = await run(
      'transitions',
      { components: [{ weight: 3, ...cerium }] },
      { temperature: '200 K' },
      { basis: 'ground-multiplet' },
    );
    expect(sum(variables.strength.values)).toBeCloseTo(2 * (1 - 1.00231930436 / 7) ** 2 * 8.75, 8);
    expect(warnings[0]).toMatch(/ground multiplet.*move by up to \d+/);
  });

  test('the density integrates to n', async () => {
    const { nodes, weights } = gaussLegendre(4);
    const directions = nodes.flatMap((z) =>
      [0, 1, 2, 3, 4, 5, 6].map((i) => [
        Math.cos((2 * Math.PI * i) / 7),
        Math.sin((2 * Math.PI * i) / 7),
        z / Math.sqrt(1 - z * z),
      ]),
    );
    const density = await valuesOf(
      'density',
      'density',
      { ion: 'Tm3+', terms: [wybourne(LOW_F)] },
      { temperature, directions },
    );
    expect(sum(density.map((value, i) => (value * weights[Math.floor(i / 7)] * 2 * Math.PI) / 7))).toBeCloseTo(12, 9);
  });
});

test('a quaternion, Euler angles and turned ligands are the same rotation', () =>
  fc.assert(
    fc.asyncProperty(angles, async ([phi, theta, chi]) => {
      const [a, b, c] = [phi, theta, chi].map((angle) => (angle * Math.PI) / 360);
      const quaternion = [
        Math.cos(b) * Math.cos(a + c),
        Math.sin(b) * Math.sin(c - a),
        Math.sin(b) * Math.cos(c - a),
        Math.cos(b) * Math.sin(a + c),
      ];
      const of = (ligand, more) =>
        valuesOf('wybourne', 'parameters', {
          configuration: 'f3',
          terms: [{ kind: 'aom', ligands: [{ ...inUnit({ sigma: 400, piX: 90 }), ...ligand }], ...more }],
        });
      const frame = `${phi} ${theta} ${chi} deg`;
      const wanted = await of({ angles: frame });
      for (const more of [{ frame }, { quaternion }])
        expect(deviation(await of({ position: '0 0 2 angstrom' }, more), wanted)).toBeLessThan(1e-12);
    }),
    { numRuns: 10 },
  ));

test.each([
  ['d3', '2D1', [7 / 20, 3 / 20, 3 / 20, 1 / 12, 4 / 15]],
  ['d3', '2D2', [3 / 20, 7 / 20, 5 / 28, 9 / 28, 0]],
  ['f1', '2F', [1]],
])('the parentage of %s %s is that of Nielson and Koster', async (configuration, term, wanted) => {
  expect(deviation(await valuesOf('weight', 'parentage', { configuration }, { term }), wanted)).toBeLessThan(1e-12);
});

test('a fit of levels and χ in the whole configuration finds the field that made them', async () => {
  const system = (a, b) => ({ ion: 'Nd3+', terms: [wybourne({ '2,0': a, '4,-3': b, '6,0': 300 })] });
  const [experiment, options] = [{ temperature: '5 20 K' }, { states: 10 }];
  const written = async (unit, name, ...job) =>
    (await valuesOf(name, ...job)).map((value) => `${value} ${unit}`.trim());
  const data = [
    {
      variable: 'energy',
      values: await written('cm-1', 'energy', 'levels', system(400, 500), {}, options),
      sigma: '1 cm-1',
    },
    {
      task: 'susceptibility',
      experiment,
      variable: 'chiT',
      values: await written('cm3 K/mol', 'chiT', 'susceptibility', system(400, 500), experiment),
      sigma: '0.01 cm3 K/mol',
    },
  ];
  const vary = ['2,0', '4,-3'].map((key) => ({ path: `system.terms.0.B.${key}` }));
  const { variables } = await engine.run({
    solver: 'crystal-field',
    task: 'levels',
    system: system(399, 501),
    options,
    fit: { data, vary },
  });
  expect([variables['fit.p1'].values[0], variables['fit.p2'].values[0]]).toEqual([
    expect.closeTo(400, 2),
    expect.closeTo(500, 2),
  ]);
});
