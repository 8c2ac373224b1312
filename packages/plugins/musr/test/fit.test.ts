import musr from '@spindrift/musr';
import { createEngine } from '@spindrift/scheduler';
import { expect, test, vi } from 'vitest';
import { apart, BENT, cluster, engine, job, kuboToyabe, polarization, rate, span } from './support.js';

const model = (system, experiment = {}, options = {}) =>
  job(system, { time: span(10, 101), ...experiment }, options, 'model-asymmetry');
const COLUMNS = [{ name: 'time', unit: 'us' }, { name: 'asymmetry' }];

/** Fits the `.dat` of one job from the start of another. */
async function fitted(truth, start, paths, on = engine) {
  const files = { 'a.dat': new TextEncoder().encode((await engine.run(truth)).attachments['.dat']()) };
  const fit = {
    data: { name: 'a', file: 'a.dat', columns: COLUMNS, sigma: 0.002 },
    vary: paths.map((path) => ({ path })),
  };
  const { variables } = await on.run({ ...start, fit }, { files });
  return paths.map((_, k) => variables[`fit.p${k + 1}`]);
}

test('the model is the sum of its components, seen through α', async () => {
  const components = [
    { weight: 0.2, ...kuboToyabe(0.4, 0, 1), relaxation: { rate: rate(0.1), exponent: 0.5 } },
    { weight: -0.05, precession: { field: '1 mT', phase: '30 deg' } },
    { weight: 0.01 },
  ];
  const G = await polarization(kuboToyabe(0.4, 0, 1), { time: span(10, 101), field: '3 G' });
  const expected = G.map((g, i) => {
    const A =
      0.2 * g * Math.exp(-Math.sqrt(i / 100)) - 0.05 * Math.cos(0.0002 * Math.PI * 135.538809 * i + Math.PI / 6) + 0.01;
    return (1.3 * (1 + A) - (1 - A)) / (1.3 * (1 + A) + (1 - A));
  });
  const { variables } = await engine.run(model({ components }, { field: '3 G', alpha: 1.3 }));
  expect(apart(variables.asymmetry.values, expected)).toBeLessThan(1e-12);
});

test('the derivatives that the solver offers give the errors that differences give', async () => {
  const task = { ...musr.tasks['model-asymmetry'], linearResponse: undefined };
  const plain = createEngine({ plugins: [{ ...musr, tasks: { 'model-asymmetry': task } }], backend: 'inline' });
  const paths = ['system.static.delta', 'system.hopRate', 'experiment.alpha'];
  for (const options of [{}, { method: 'discrete', timeStep: '50 ns' }]) {
    const jobs = [
      model(kuboToyabe(0.4, 0.1, 0.8), { alpha: 1.2 }, options),
      model(kuboToyabe(0.3, 0.1, 0.5), {}, options),
      paths,
    ];
    const [offered, differenced] = [await fitted(...jobs), await fitted(...jobs, plain)];
    expect(
      apart(
        offered.map(({ values }) => values[0]),
        [0.4, 0.8, 1.2],
      ),
    ).toBeLessThan(1e-6);
    offered.forEach(({ error }, k) => expect(error[0] / differenced[k].error[0]).toBeCloseTo(1, 3));
  }
});

test('a fit finds a hop rate from a start without hopping, and one in the narrowing limit', async () => {
  const [slow] = await fitted(model(kuboToyabe(0.4, 0, 0.3)), model({ static: kuboToyabe(0.4).static }), [
    'system.hopRate',
  ]);
  const [fast] = await fitted(model(kuboToyabe(20, 0, 4000)), model(kuboToyabe(20, 0, 1500)), ['system.hopRate']);
  expect(apart([slow.values[0] / 0.3, fast.values[0] / 4000], [1, 1])).toBeLessThan(1e-5);
});

test('a fit finds a distance and a hop rate in a powder', async () => {
  const at = (distance, nu) =>
    model({ static: { model: 'f-mu-f', distance: `${distance} angstrom` }, hopRate: rate(nu) }, { field: '2 mT' });
  const found = await fitted(at(1.17, 0.3), at(1.2, 0.2), ['system.static.distance', 'system.hopRate']);
  expect(
    apart(
      found.map(({ values }) => values[0]),
      [1.17, 0.3],
    ),
  ).toBeLessThan(1e-5);
});

test('a cluster is diagonalised no more for a sweep or a fit of the hop rate than for one run', async () => {
  const at = (nu) => model(cluster(BENT, nu), { field: '2 mT', time: span(3, 31) });
  const spy = vi.spyOn(musr.kernels.spectrum, 'cpu');
  const unitsOf = async (work) => (spy.mockClear(), await work(), spy.mock.calls.length);
  const once = await unitsOf(() => engine.run(at(1)));
  expect(once).toBeGreaterThan(1);
  expect(
    await unitsOf(() =>
      engine.run({ ...at(1), sweep: [{ name: 'nu', path: 'system.hopRate', values: '0 1 5 50 1/us' }] }),
    ),
  ).toBe(once);
  expect(await unitsOf(() => fitted(at(1), at(2), ['system.hopRate']))).toBe(2 * once);
  spy.mockRestore();
});
