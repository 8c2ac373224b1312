import { constants, inMolecule } from '@spindrift/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { deviation, engine, job, NITROXIDE, spectrumOf } from './support.js';

const GAMMA_PER_G = constants.bohrMagneton / constants.hbar;
const number = (from, to) =>
  fc.integer({ min: 0, max: 997 }).map((i) => from + ((to - from) * ((i * 389 + 211) % 998)) / 997);
const holds = (arbitrary, numRuns, check) =>
  fc.assert(fc.asyncProperty(arbitrary, check), { numRuns, endOnFailure: true });
const brownian = (correlationTime, more = {}) => ({ motion: { model: 'brownian', correlationTime, ...more } });
const electron = (g, more = {}) => ({ spins: [{ type: 'electron', g, ...more }], terms: [] });
const axis = (from, to, points, unit = 'mT') => ({ from: `${from} ${unit}`, to: `${to} ${unit}`, points });
const sum = (values) => values.reduce((all, value) => all + value, 0);

describe('the tolerance', () => {
  const random = fc.record({
    time: number(-1.5, 1.3),
    ratio: number(0.2, 3),
    tilt: number(0, 60),
    Azz: number(70, 250),
    gzz: number(1.99, 2.03),
    lambda: fc.oneof(fc.constant(0), number(-1, 3)),
    width: number(0.1, 0.4),
    harmonic: fc.constantFrom(0, 1, 2),
  });

  test('bounds the distance from a much finer calculation, as does the reported error', () =>
    holds(random, Number(process.env.RUNS ?? 6), async ({ time, ratio, tilt, Azz, gzz, lambda, width, harmonic }) => {
      const system = {
        spins: [{ type: 'electron', g: [2.009, 2.006, gzz] }, { type: '15N' }],
        terms: [{ kind: 'hyperfine', between: [0, 1], tensor: `25 25 ${Azz} MHz` }],
        ...brownian(
          `${10 ** time} ${10 ** time} ${ratio * 10 ** time} ns`,
          lambda ? { potential: [{ L: 2, M: 0, K: 0, lambda }] } : { frame: `0 ${tilt} 0 deg` },
        ),
      };
      const experiment = { harmonic, linewidth: { gaussian: `${width} mT` }, field: axis(328, 348, 801) };
      const { variables, warnings } = await engine.run(job(system, experiment));
      const error = deviation(variables.spectrum.values, await spectrumOf(system, experiment, { tolerance: 2e-5 }));
      expect(warnings).toEqual([]);
      expect(error).toBeLessThan(1e-3);
      expect(error).toBeLessThan(1.5 * variables.convergence.values[0]);
    }));

  test('does not mistake a plateau of the Lanczos steps for a need of more basis', async () => {
    const potential = [
      { L: 2, M: 0, K: 0, lambda: 2.2 },
      { L: 2, M: 0, K: 2, lambda: -0.4 },
    ];
    const system = { motion: { model: 'brownian', diffusion: '5e7 5e7 3e8 1/s', potential } };
    const { variables } = await engine.run(
      job(system, { linewidth: { gaussian: '0.15 mT' }, director: { tilt: '30 deg' } }),
    );
    expect(variables.basisSize.values[0]).toBeLessThan(7000);
  });

  test('holds for the central line of a half-integer spin, which has no first-order width', async () => {
    const system = {
      ...electron(2, { spin: 1.5 }),
      terms: [{ kind: 'zero-field', D: '350 MHz' }],
      ...brownian('300 ns'),
    };
    const experiment = { field: axis(336, 342, 301), linewidth: { lorentzian: '0.1 mT' } };
    const wanted = await spectrumOf(system, experiment, {
      tolerance: 1e-4,
      basis: { evenL: 120, oddL: 0, M: 4, K: 0 },
    });
    expect(deviation(await spectrumOf(system, experiment), wanted)).toBeLessThan(1e-3);
  });
});

describe('invariance', () => {
  test('turning the whole molecule changes nothing', () =>
    holds(fc.tuple(number(0, 6), number(0, 3), number(0, 6)), 3, async (angles) => {
      const frame = `${angles.join(' ')} rad`;
      const motion = { model: 'brownian', diffusion: '5e7 1e8 3e8 1/s' };
      const turned = {
        spins: [{ ...NITROXIDE.spins[0], gFrame: frame }, NITROXIDE.spins[1]],
        terms: [{ ...NITROXIDE.terms[0], frame }],
        motion: { ...motion, frame },
      };
      expect(deviation(await spectrumOf(turned), await spectrumOf({ motion }))).toBeLessThan(1e-3);
      const isotropic = { ...turned, motion: NITROXIDE.motion };
      expect(deviation(await spectrumOf(isotropic), await spectrumOf())).toBeLessThan(1e-3);
    }));

  test('a powder does not care how its potential lies in the director frame', async () => {
    // P₂ about the director's x axis: −D²₀₀/2 + √(3/8)·(D²₂₀ + D²₋₂₀).
    const across = [
      { L: 2, M: 0, K: 0, lambda: -0.75 },
      { L: 2, M: 2, K: 0, lambda: 1.5 * Math.sqrt(3 / 8) },
    ];
    const [along, turned] = await Promise.all(
      [[{ L: 2, M: 0, K: 0, lambda: 1.5 }], across].map((potential) =>
        spectrumOf({ ...electron([2.02, 2.006, 2]), ...brownian('3 ns', { potential }) }),
      ),
    );
    expect(deviation(turned, along)).toBeLessThan(1e-3);
  });

  test('equivalent nuclei in blocks of total spin give the spectrum of separate ones', async () => {
    const coupling = (site, zz) => ({ kind: 'hyperfine', between: [0, site], tensor: `20 20 ${zz} MHz` });
    const [first, proton] = [NITROXIDE.spins[0], { type: '1H' }];
    const together = await engine.run(job({ spins: [first, { ...proton, count: 3 }], terms: [coupling(1, 50)] }));
    const apart = await engine.run(
      job({
        spins: [first, proton, proton, proton],
        terms: [coupling(1, 50), coupling(2, 50.000001), coupling(3, 50.000002)],
      }),
    );
    expect(deviation(together.variables.spectrum.values, apart.variables.spectrum.values)).toBeLessThan(1e-3);
    expect(together.variables.basisSize.values[0]).toBeLessThan(apart.variables.basisSize.values[0] / 2);
  });

  test('a Stevens term of rank 2 is a zero-field splitting, and one of rank 4 turns like any tensor', async () => {
    const experiment = { field: axis(300, 380, 201), linewidth: { gaussian: '1 mT' } };
    const of = (term) => spectrumOf({ ...electron(2, { spin: 2 }), terms: [term], ...brownian('0.5 ns') }, experiment);
    const splitting = await of({ kind: 'zero-field', D: '150 MHz', E: '30 MHz' });
    expect(deviation(await of({ kind: 'stevens', B: { '2,0': '50 MHz', '2,2': '30 MHz' } }), splitting)).toBeLessThan(
      1e-3,
    );
    const quartic = { kind: 'stevens', B: { '4,0': '1 MHz' } };
    expect(deviation(await of({ ...quartic, frame: '0 90 0 deg' }), await of(quartic))).toBeLessThan(1e-3);
  });

  test('the rows of a mixture are its components alone, and add up', async () => {
    const components = [
      { weight: 2, ...brownian('0.3 ns') },
      { weight: 0.5, linewidth: { gaussian: '0.3 mT' } },
    ];
    const { spectrum, componentSpectrum } = (await engine.run(job({ components }))).variables;
    const rows = [componentSpectrum.values.slice(0, 341), componentSpectrum.values.slice(341)];
    expect(componentSpectrum.shape).toEqual([2, 341]);
    expect(
      deviation(
        rows[0].map((value, i) => value + rows[1][i]),
        spectrum.values,
      ),
    ).toBeLessThan(1e-14);
    expect(
      deviation(
        rows[0].map((value) => value / 2),
        await spectrumOf(brownian('0.3 ns')),
      ),
    ).toBeLessThan(1e-3);
    expect(
      deviation(
        rows[1].map((value) => value * 2),
        await spectrumOf({}, { linewidth: { gaussian: '0.3 mT' } }),
      ),
    ).toBeLessThan(1e-3);
  });

  test('any axis samples the same curve, moved down by the field offset', async () => {
    const whole = await spectrumOf();
    const picked = await spectrumOf({}, { field: '339.5 335 337.5 mT', fieldOffset: '0.5 mT' });
    const peak = Math.max(...whole);
    [200, 110, 160].forEach((at, i) => expect(Math.abs(picked[i] - whole[at])).toBeLessThan(1e-3 * peak));
    expect(Math.abs((await spectrumOf({}, { field: '338 mT' }))[0] - whole[160])).toBeLessThan(1e-3 * peak);
  });
});

describe('limits', () => {
  test('the absorption has unit area, on the axis that is chosen for it', () =>
    holds(
      fc.record({ g: number(1.9, 2.3), spin: fc.constantFrom(0.5, 1, 1.5), time: number(5, 20) }),
      4,
      async ({ g, spin, time }) => {
        const system = {
          ...electron([g, g, g + 0.01], { spin }),
          terms: [{ kind: 'zero-field', D: '100 MHz' }],
          ...brownian(`${time} ns`),
        };
        const { variables, provenance } = await engine.run(
          job(system, { field: undefined, harmonic: 0, linewidth: { gaussian: '0.5 mT' } }),
        );
        const { field, spectrum } = variables;
        expect(sum(spectrum.values) * (field.values[1] - field.values[0])).toBeCloseTo(1, 2);
        expect(deviation((await engine.run(provenance.job)).variables.spectrum.values, spectrum.values)).toBeLessThan(
          1e-9,
        );
      },
    ));

  test('fast motion gives the Lorentzian of Redfield theory', async () => {
    const [time, omega] = [2e-11, 2 * Math.PI * 9.5e9];
    // 1/T₂ = (Δω²/45)·(4J(0) + 3J(ω)) for an axial g.
    const halfWidth =
      ((((0.03 / 2.01) * omega) ** 2 / 45) * time * (4 + 3 / (1 + (omega * time) ** 2))) / (2.01 * GAMMA_PER_G);
    const values = await spectrumOf(
      { ...electron([2, 2, 2.03]), ...brownian(`${time} s`) },
      { field: axis(337.6, 337.8, 2001), harmonic: 0, linewidth: {} },
    );
    expect(Math.max(...values) * Math.PI * halfWidth * 1e3).toBeCloseTo(1, 2);
  });

  test('very slow motion gives the powder pattern', async () => {
    const [g, width, omega] = [[2.03, 2.01, 2], 0.6, 2 * Math.PI * 9.5e9];
    const fields = Array.from({ length: 101 }, (_, i) => 332 + i / 10);
    const pattern = fields.map(() => 0);
    for (let i = 0; i < 3600; i++) {
      const angles = [0, Math.acos((Math.floor(i / 60) + 0.5) / 60), (((i % 60) + 0.5) * Math.PI) / 120];
      const effective = Math.hypot(
        ...inMolecule(
          [
            [g[0], 0, 0],
            [0, g[1], 0],
            [0, 0, g[2]],
          ],
          angles,
        )[2],
      );
      const sigma = width / Math.sqrt(8 * Math.LN2);
      const height = sum(g) / 3 / effective / (3600 * sigma * Math.sqrt(2 * Math.PI));
      fields.forEach(
        (field, k) =>
          (pattern[k] += height * Math.exp(-(((field - (1e3 * omega) / (effective * GAMMA_PER_G)) / sigma) ** 2) / 2)),
      );
    }
    const values = await spectrumOf(
      { ...electron(g), ...brownian('1 ms') },
      { field: axis(332, 342, 101), harmonic: 0, linewidth: { gaussian: `${width} mT` } },
    );
    expect(deviation(values, pattern)).toBeLessThan(1e-3);
  });

  test('a large isotropic coupling puts lines where Breit and Rabi do, with only a Gaussian width', async () => {
    const system = {
      spins: [
        { type: 'electron', g: 2 },
        { type: '1H', gamma: '0 MHz/T' },
      ],
      terms: [{ kind: 'hyperfine', between: [0, 1], tensor: '4000 MHz' }],
    };
    const { variables, warnings } = await engine.run(
      job(system, { field: axis(200, 450, 2501), harmonic: 0, linewidth: { gaussian: '3 mT' } }),
    );
    // ν = ±A/2 + x/2 + √(A² + x²)/2, with x the electron's Zeeman frequency.
    for (const rest of [19000 - 4000, 19000 + 4000]) {
      const field = (2e9 * Math.PI * (rest ** 2 - 4000 ** 2)) / (2 * rest) / (2 * GAMMA_PER_G);
      const near = [...variables.field.values.keys()].filter((i) => Math.abs(variables.field.values[i] - field) < 10);
      const centre =
        sum(near.map((i) => variables.field.values[i] * variables.spectrum.values[i])) /
        sum(near.map((i) => variables.spectrum.values[i]));
      expect(centre).toBeCloseTo(field, 2);
    }
    expect(warnings).toEqual([]);
  });

  test('a nucleus is observed at its own frequency, with dispersion positive above it', async () => {
    const system = {
      spins: [{ name: 'H', type: '1H', gamma: '40 MHz/T', shift: '10 ppm' }, { type: '13C' }],
      terms: [{ kind: 'scalar', between: [0, 1], J: '100 Hz' }],
      motion: NITROXIDE.motion,
    };
    const experiment = {
      field: '10 T',
      observe: 'H',
      frequency: axis(400003900, 400004100, 201, 'Hz'),
      phase: '90 deg',
      linewidth: { lorentzian: '4 Hz' },
    };
    const { spectrum } = (await engine.run({ solver: 'sle', task: 'frequency-spectrum', system, experiment }))
      .variables;
    const wanted = Array.from({ length: 201 }, (_, i) =>
      sum([50, 150].map((at) => (1e6 * (i - at)) / (4 + (i - at) ** 2) / (2 * Math.PI))),
    );
    expect(deviation(spectrum.values, wanted)).toBeLessThan(1e-3);
  });

  test('free rotation has no order, and the correlation time of its slow axes', async () => {
    const { variables } = await engine.run({ solver: 'sle', task: 'order-parameters', system: brownian('3 3 0.5 ns') });
    expect([variables.s20.values[0], variables.s22.values[0]].map(Math.abs).every((value) => value < 1e-12)).toBe(true);
    expect(variables.correlationTime.values[0]).toBeCloseTo(3, 9);
  });

  test('the correlation time in an axial potential is the integral of Szabo (1984)', () =>
    holds(fc.tuple(number(-3, 12), number(-2, 2)), 5, async ([even, odd]) => {
      const x = Array.from({ length: 20000 }, (_, i) => (i + 0.5) / 10000 - 1);
      const P2 = x.map((value) => 1.5 * value ** 2 - 0.5);
      const p = x.map((value, i) => Math.exp(even * P2[i] + odd * value));
      const s20 = sum(p.map((weight, i) => weight * P2[i])) / sum(p);
      let flux = 0;
      const area =
        sum(
          x.map(
            (value, i) =>
              ((flux += p[i] * (P2[i] - s20)) - (p[i] * (P2[i] - s20)) / 2) ** 2 / (p[i] * (1 - value ** 2)),
          ),
        ) / 1e8;
      const potential = [
        { L: 2, M: 0, K: 0, lambda: even },
        { L: 1, M: 0, K: 0, lambda: odd },
      ];
      const { variables } = await engine.run({
        solver: 'sle',
        task: 'order-parameters',
        system: brownian('1 ns', { potential }),
      });
      expect(variables.s20.values[0]).toBeCloseTo(s20, 6);
      expect(
        variables.correlationTime.values[0] / ((6 * area) / sum(p.map((weight, i) => weight * (P2[i] - s20) ** 2))),
      ).toBeCloseTo(1, 3);
    }));
});
