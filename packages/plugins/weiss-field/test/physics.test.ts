import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { engine, ising, job, ring, sigmas, withOptions } from './support.js';

const TIMES = [0, 0.4, 0.8];
const ALONG_X = { initial: { direction: [1, 0, 0] } };

describe('Ising couplings alone, whose product formula is exact', () => {
  // ⟨S_x⟩ = (1/2) Π cos(J_k t/2), over the couplings of a site.
  const decay = (couplings) => TIMES.map((t) => couplings.reduce((all, J) => all * Math.cos((J * t) / 2), 0.5));
  const powerRing = (sites) => Array.from({ length: sites - 1 }, (_, k) => Math.min(k + 1, sites - 1 - k) ** -1.5);

  test.each([
    ['a dense matrix', ring(7), {}, {}, [1, 1]],
    ['bonds', ring(7), {}, { noise: 'bond' }, [1, 1]],
    ['a shifted diagonal', ring(9), { power: 1.5 }, {}, powerRing(9)],
    ['an FFT', { shape: 'square', size: [8, 6], periodic: true }, {}, { samples: 16384 }, [1, 1, 1, 1]],
    ['an FFT and a shifted diagonal', ring(64), { power: 1.5 }, { samples: 16384 }, powerRing(64)],
  ])('with noise from %s', async (_, lattice, keys, options, couplings) => {
    const time = TIMES.map((t) => (lattice.size[0] > 9 || lattice.size.length > 1 ? t / 8 : t));
    const { variables } = await engine.run(job(lattice, ising(0, keys), { ...ALONG_X, time }, options));
    expect(sigmas(variables.sx, decay(couplings.map((J) => (J * time[1]) / TIMES[1])))).toBeLessThan(4.5);
    expect(sigmas(variables.norm, [1, 1, 1])).toBeLessThan(4.5);
    expect(variables.norm.error[2]).toBeLessThan(0.1);
  });

  test.each([ring(8), ring(64)])('a product state along z only gains the phase of its energy', async (lattice) => {
    const [sites] = lattice.size;
    const energy = -(sites / 8) * powerRing(sites).reduce((sum, J) => sum + J);
    const given = job(lattice, ising(0, { power: 1.5 }), { observables: ['loschmidt', 'energy'] }, { samples: 256 });
    const { variables } = await engine.run(given);
    TIMES.forEach((t, k) => {
      expect(variables.amplitudeReal.values[k]).toBeCloseTo(Math.cos(energy * t), 9);
      expect(variables.amplitudeImag.values[k]).toBeCloseTo(-Math.sin(energy * t), 9);
      expect(variables.energy.values[k]).toBeCloseTo(energy, 9);
    });
  });

  test('a static field that is wrong changes only the errors', async () => {
    const given = job(ring(4), ising(0), { initial: 'up', observables: ['loschmidt'] }, { weissField: [0.2, 0, 0.1] });
    const { amplitudeReal, amplitudeImag } = (await engine.run(given)).variables;
    expect(sigmas(amplitudeReal, TIMES.map(Math.cos))).toBeLessThan(4.5);
    expect(sigmas(amplitudeImag, TIMES.map(Math.sin))).toBeLessThan(4.5);
    expect(amplitudeReal.error[2]).toBeGreaterThan(1e-3);
  });
});

test('energy, norm and total S_z are conserved by any XXZ chain', async () => {
  const number = fc.double({ min: -1, max: 1, noNaN: true });
  const weissField = fc.constantFrom('local', 'self-consistent', 'best-static');
  await fc.assert(
    fc.asyncProperty(number, number, number, weissField, async (transverse, axial, field, weissField) => {
      const terms = [
        { kind: 'exchange', J: [transverse, transverse, axial] },
        { kind: 'field', h: [0, 0, field] },
      ];
      const experiment = { initial: { pattern: 'u+dr' }, time: [0, 0.4], observables: ['magnetization', 'energy'] };
      const { variables } = await engine.run(
        job(ring(5), terms, experiment, { weissField, timeStep: 0.05, samples: 2048 }),
      );
      for (const name of ['energy', 'norm', 'sz']) {
        const [start] = variables[name].values;
        expect(sigmas(variables[name], [start, start], 2e-4), name).toBeLessThan(4.5);
      }
    }),
    { numRuns: 8 },
  );
});

test('about 68 % of seeds lie within one reported error', async () => {
  const given = job(
    ring(3),
    ising(0),
    { ...ALONG_X, time: 0.5 },
    { samples: 256, block: 4, weissField: 'none', timeStep: 0.5 },
  );
  let within = 0;
  for (let seed = 0; seed < 100; seed++) {
    const { sx } = (await engine.run(withOptions(given, { seed }))).variables;
    within += Number(sigmas(sx, [Math.cos(0.25) ** 2 / 2]) < 1);
  }
  expect(within).toBeGreaterThan(54);
  expect(within).toBeLessThan(81);
});

test('single precision follows the same paths, with no drift of the norm', async () => {
  const given = job(ring(60), ising(0.3), {}, { samples: 256, timeStep: 0.01 });
  const [double, single] = await Promise.all(
    [given, withOptions(given, { precision: 'single' })].map((each) => engine.run(each)),
  );
  for (const name of ['sx', 'norm'])
    expect(single.variables[name].values[2]).toBeCloseTo(double.variables[name].values[2], 4);
});

test('each better field leaves more effective samples', async () => {
  const counts = [];
  for (const weissField of ['none', 'best-static', 'local']) {
    const { variables } = await engine.run(
      job(ring(10), ising(0.4), { time: 2 }, { weissField, samples: 2048, fieldSamples: 256 }),
    );
    counts.push(variables.effectiveSamples.values[0]);
  }
  expect(counts[1]).toBeGreaterThan(10 * counts[0]);
  expect(counts[2]).toBeGreaterThan(counts[1]);
});
