import { expect, test } from 'vitest';
import { between, engine, expectNear, expectWithin, FILM, GAMMA, holds, job, solve } from './support.js';

const TWIST = 2.4e8 + Math.sqrt(3) * 2e7;
const [H_J, H_K] = [(4.8e8 + TWIST) / 1.3e6, (4 * 7.5e5 * 2.4e8 * 3.1e-4) / (3 * 1.3e6 * TWIST)];
/** a per MA/cm2 */
const TORQUE = (1.054571817e-34 * 0.06 * 1e10) / (2 * 1.602176634e-19 * 1.3e6 * 4e-9);

test('the slowest rate is 0.976 of the Kramers rate at 20 kT, and is extrapolated beyond 25 kT', async () => {
  const [friction, swing] = [0.003 * H_J, Math.sqrt(H_J * H_K)].map((field) => (GAMMA * field) / (1 + 0.003 ** 2));
  const attempt = (2 / Math.PI) * (Math.hypot(friction / 2, swing) - friction / 2);
  for (const [thermalStability, warnings] of [
    [20, 1],
    [60, 2],
  ]) {
    const result = await engine.run(job('relaxation-time', { ...FILM, thermalStability }));
    const ratio = Math.exp(thermalStability) / (attempt * result.variables.relaxationTime.values[0]);
    expectNear([ratio], [1 - 0.48 / thermalStability], { atol: 1e-3 });
    expect(result.warnings).toHaveLength(warnings);
  }
});

test('a long pulse ends in the Boltzmann distribution, shifted in z by B_z/H_J', () =>
  holds(2, between(-0.1, 0.1), between(-0.1, 0.1), between(-0.05, 0.05), async (...components) => {
    const field = `${components.join(' ')} T`;
    const [late, still] = [
      await solve('evolution', FILM, { field, time: '60 ns' }),
      await solve('equilibrium', FILM, { field }),
    ];
    expectNear(late.order.values, still.order.values, { atol: 1e-6 });
    expectNear([still.order.values[2]], [components[2] / H_J], { atol: 1e-12 });
  }));

test.each(['perturbative', 'relaxed'])(
  'half the basis of a mirror-symmetric %s job gives what the whole does',
  async (landscape) => {
    const inField = (x) =>
      solve('evolution', { ...FILM, landscape }, { field: `${x} -0.4 0 T`, time: '0.2 ns' }, { basis: [12, 22] });
    const [half, whole] = [await inField(0), await inField(1e-9)];
    for (const name of ['order', 'survival']) expectNear(half[name].values, whole[name].values, { atol: 1e-7 });
  },
);

test('far above its threshold it turns at γa/α, in the sense of the current', () =>
  holds(3, between(80, 150), async (current) => {
    const { frequency } = await solve('oscillation', FILM, { current: [`${current} MA/cm2`, `${-current} MA/cm2`] });
    const free = (1e-9 * GAMMA * TORQUE * current) / (2 * Math.PI * 0.003);
    expectNear(frequency.values, [free, -free], { rtol: 1e-3 });
  }));

test('under a current the error rate falls to that of the stationary state', async () => {
  const drive = { field: '0 -0.4 0 T', current: '1 MA/cm2' };
  const { errorRate } = await solve('error-rate', FILM, { ...drive, pulseWidth: '3 ns' });
  expect(errorRate.values[0]).toBeLessThan(1e-5);
  expectNear(errorRate.values, (await solve('equilibrium', FILM, drive)).survival.values, { rtol: 2e-4 });
});

test('all four methods agree, from a pulse of field and current', async () => {
  const system = { ...FILM, landscape: 'relaxed', thermalStability: 2 };
  const experiment = {
    segments: [{ duration: '20 ps', field: '0.3 -0.4 0 T', current: '6 MA/cm2' }],
    time: ['15 ps', '30 ps'],
  };
  const exact = await solve('evolution', system, experiment);
  for (const [errors, options] of [
    [1, { method: 'grid', grid: [47, 64] }],
    [4, { method: 'llg' }],
    [4, { method: 'sublattice', samples: 384, precision: 'single' }],
  ]) {
    const got = await solve('evolution', system, experiment, options);
    for (const name of ['order', 'survival']) expectWithin(errors, got[name], exact[name].values, 1e-4);
    expect(Math.max(...got.order.error)).toBeLessThan(0.04);
  }
});

test('the grid in single precision states an error that holds below the false tail of half the grid', async () => {
  const experiment = { field: '0 -0.5 0 T', pulseWidth: '1 ns' };
  const system = { ...FILM, thermalStability: 5 };
  const { errorRate } = await solve('error-rate', system, experiment, {
    method: 'grid',
    grid: [47, 80],
    precision: 'single',
  });
  expectWithin(1, errorRate, (await solve('error-rate', system, experiment)).errorRate.values);
  expect(errorRate.error[0] / errorRate.values[0]).toBeLessThan(0.2);
});

test('trajectories give the frequency and the linewidth', async () => {
  const experiment = { current: '5 MA/cm2', duration: '2 ns' };
  const [exact, sampled] = [
    await solve('oscillation', FILM, experiment),
    await solve('oscillation', FILM, experiment, { method: 'llg', samples: 512 }),
  ];
  for (const name of ['frequency', 'linewidth']) expectWithin(4, sampled[name], exact[name].values);
  expect(sampled.linewidth.error[0] / sampled.linewidth.values[0]).toBeLessThan(0.15);
});
