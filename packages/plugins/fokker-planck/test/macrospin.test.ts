import { describe, expect, test } from 'vitest';
import {
  between,
  COMPACT,
  engine,
  expectNear,
  expectWithin,
  GAMMA,
  holds,
  integral,
  job,
  SOFT,
  solve,
} from './support.js';

describe('an axial macrospin', () => {
  test('ends in exp[Δ(z² + 2bz)], to the last digits of its tail', () =>
    holds(4, between(5, 40), between(0.1, 1.2), async (thermalStability, drive) => {
      const weight = (z) => Math.exp(thermalStability * (z * z - 2 * drive * z));
      const share = integral(weight, 0, 1) / (integral(weight, 0, 1) + integral(weight, -1, 0));
      const [system, current] = [{ ...COMPACT, thermalStability }, `${50 * drive} uA`];
      expectNear((await solve('equilibrium', system, { current })).survival.values, [share], { rtol: 1e-6 });
      const tau = (await solve('relaxation-time', system, { current })).relaxationTime.values[0];
      const { errorRate } = await solve('error-rate', system, { current, pulseWidth: `${400 * tau} s` });
      expectNear(errorRate.values, [share], { rtol: 2e-4 });
    }));

  test("relaxes at Brown's rate, with its first corrections, at any barrier", () =>
    holds(5, between(60, 500), async (D) => {
      const { relaxationTime } = await solve('relaxation-time', { ...COMPACT, thermalStability: D });
      const brown = 1e-9 * (Math.sqrt(Math.PI / D) / 2) * Math.exp(D) * (1 + 1 / D + 7 / (4 * D * D));
      expectNear(relaxationTime.values, [brown], { rtol: 1e-4 });
    }));

  test('above its critical current has the slowest rate with which its error rate decays', () =>
    holds(3, between(20, 120), between(60, 200), async (thermalStability, current) => {
      const [system, drive] = [{ ...COMPACT, thermalStability }, { current: `${current} uA` }];
      const [tau] = (await solve('relaxation-time', system, drive)).relaxationTime.values;
      const { errorRate } = await solve('error-rate', system, {
        ...drive,
        pulseWidth: [`${30 * tau} s`, `${31 * tau} s`],
      });
      expectNear([errorRate.values[0] / errorRate.values[1]], [Math.E], { rtol: 1e-4 });
    }));

  test('is disturbed by a read at its slowest rate, and the halves sum to 1', async () => {
    const { errorRate, switchingProbability } = await solve('error-rate', COMPACT, {
      current: '5 uA',
      pulseWidth: ['100 ns', '200 ns'],
    });
    const [early, late] = switchingProbability.values;
    const { relaxationTime } = await solve('relaxation-time', COMPACT, { current: '5 uA' });
    expect(late).toBeLessThan(1e-16);
    expectNear([late - early], [1e-7 / relaxationTime.values[0]], { rtol: 3e-4 });
    expectNear(errorRate.values, [1 - early, 1 - late], { atol: 1e-12 });
  });

  test('states errors that cover a much finer run, in both tails', () =>
    holds(3, between(20, 70), between(60, 200), async (thermalStability, current) => {
      const parts = [
        'error-rate',
        { ...COMPACT, thermalStability },
        { current: `${current} uA`, pulseWidth: ['0.1 ns', '0.4 ns', '2 ns', '15 ns'] },
      ];
      const [usual, fine] = [await engine.run(job(...parts)), await solve(...parts, { tolerance: 1e-6 })];
      expect(usual.warnings).toEqual([]);
      for (const name of ['errorRate', 'switchingProbability']) {
        expectNear(usual.variables[name].values, fine[name].values, { rtol: 1e-4 });
        expectWithin(2, usual.variables[name], fine[name].values);
      }
    }));

  test.each([1e-15, 0.3, 1 - 1e-9])('finds the current of the error rate %d', async (target) => {
    const { current } = await solve('write-current', COMPACT, { errorRate: target, pulseWidth: '8 ns' });
    const { errorRate, switchingProbability } = await solve('error-rate', COMPACT, {
      current: `${current.values[0]} uA`,
      pulseWidth: '8 ns',
    });
    expectNear([...errorRate.values, ...switchingProbability.values], [target, 1 - target], { rtol: 5e-4 });
  });

  test('gives the same from its compact form, a density, and a pulse followed by a wait', async () => {
    const pulse = { field: '0 0 20 mT', pulseWidth: '0.5 ns', settleTime: '0.2 ns' };
    const full = await solve('error-rate', SOFT, { ...pulse, current: '60 uA' });
    const scalar = (name) => `${full[name].values[0]} ${full[name].unit}`;
    const compact = {
      kind: 'macrospin',
      thermalStability: full.thermalStability.values[0],
      ...Object.fromEntries(
        ['criticalCurrent', 'characteristicTime', 'anisotropyField'].map((name) => [name, scalar(name)]),
      ),
    };
    const segments = [{ duration: '0.5 ns', field: pulse.field, current: `${60e-6 / (Math.PI * 36e-18)} A/m2` }];
    expectNear(
      (await solve('error-rate', compact, { ...pulse, current: '60 uA' })).errorRate.values,
      full.errorRate.values,
      { rtol: 1e-8 },
    );
    expectNear((await solve('evolution', SOFT, { segments, time: '0.7 ns' })).survival.values, full.errorRate.values, {
      rtol: 1e-4,
    });
  });

  test('has the demagnetising factors of a cylinder', async () => {
    // N_z is 0.3116 where the height equals the diameter (Chen, Brug and Goldfarb 1991).
    const { anisotropyField } = await solve('equilibrium', { ...SOFT, thickness: '12 nm', demag: 'cylinder' });
    expectNear(anisotropyField.values, [200 - 0.4 * Math.PI * 800 * (1.5 * 0.3116 - 0.5)], { atol: 0.1 });
  });
});

describe('a macrospin without symmetry', () => {
  const time = ['0.05 ns', '0.2 ns'];

  test('meets the axial solution as the tilt vanishes', async () => {
    const [axial, tilted] = ['0 0 -30 mT', '1e-6 0 -30 mT'].map((field) => ({ field, current: '20 uA' }));
    const [one, other] = [
      await solve('evolution', SOFT, { ...axial, time }),
      await solve('evolution', SOFT, { ...tilted, time }),
    ];
    expectNear(other.survival.values, one.survival.values, { rtol: 1e-4 });
    expectNear(
      (await solve('relaxation-time', SOFT, tilted)).relaxationTime.values,
      (await solve('relaxation-time', SOFT, axial)).relaxationTime.values,
      { rtol: 1e-4 },
    );
    expectNear(
      (await solve('equilibrium', SOFT, tilted)).density.values,
      (await solve('equilibrium', SOFT, axial)).density.values,
      { atol: 1e-4 },
    );
  });

  test('turns with its frame', () =>
    holds(2, between(0.2, 3), between(0.2, 6), async (a, b) => {
      const turned = ([x, y, z]) => {
        const [u, w] = [x * Math.cos(a) + z * Math.sin(a), z * Math.cos(a) - x * Math.sin(a)];
        return [u * Math.cos(b) - y * Math.sin(b), u * Math.sin(b) + y * Math.cos(b), w];
      };
      const orderIn = async (frame) => {
        const system = { ...SOFT, easyAxis: frame([0, 0, 2]), polarizer: frame([0, 1, -1]), fieldLike: 0.2 };
        return (
          await solve('evolution', system, {
            field: `${frame([40, 10, -20]).join(' ')} mT`,
            current: '20 uA',
            time: '0.1 ns',
          })
        ).order.values;
      };
      expectNear(await orderIn(turned), turned([...(await orderIn((v) => v))]), { atol: 1e-4 });
    }));

  test.each([
    ['a perpendicular layer', SOFT, 'double'],
    [
      'an in-plane layer under a spin-orbit torque',
      { ...SOFT, easyAxis: [1, 1, 0], demag: [0.25, 0.3, 0.45], polarizer: [0, -1, 0.3], fieldLike: 0.4 },
      'single',
    ],
  ])('is followed by its trajectories: %s', async (_, system, precision) => {
    const experiment = { segments: [{ duration: '0.12 ns', field: '30 0 -20 mT', current: '40 uA' }], time };
    const [exact, sampled] = [
      await solve('evolution', system, experiment),
      await solve('evolution', system, experiment, { method: 'llg', samples: 8192, precision }),
    ];
    for (const name of ['order', 'survival']) expectWithin(4, sampled[name], exact[name].values);
  });

  test('at 0 K precesses anticlockwise and spirals in', async () => {
    const system = { ...SOFT, anisotropy: '0 J/m3', temperature: '0 K' };
    const { order } = await solve(
      'evolution',
      system,
      { initial: { direction: [1, 0, 0] }, field: '0 0 0.1 T', time: '0.1 ns' },
      { method: 'llg' },
    );
    const turn = (GAMMA * 1e-11) / 1.09;
    expectNear(
      order.values,
      [Math.cos(turn), Math.sin(turn), Math.sinh(0.3 * turn)].map((x) => x / Math.cosh(0.3 * turn)),
      { atol: 1e-6 },
    );
  });
});
