import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bruteForce, GAMMA_PER_G } from './reference.js';
import { engine } from './support.js';

const MHZ = 2e6 * Math.PI;
const number = (from, to) =>
  fc.integer({ min: 0, max: 997 }).map((i) => from + ((to - from) * ((i * 389 + 211) % 998)) / 997);
const three = (from, to) => fc.tuple(number(from, to), number(from, to), number(from, to));
const angles = three(0.1, 3);
const written = (values, unit) => `${values.join(' ')} ${unit}`;
const term = (L, M, K) =>
  fc.tuple(number(-0.4, 0.4), number(-0.3, 0.3)).map(([re, im]) => ({ L, M, K, lambda: [re, M || K ? im : 0] }));
const common = {
  gFrame: angles,
  ownFrame: angles,
  rates: three(5e7, 5e8),
  frame: angles,
  potential: fc.tuple(term(1, 0, 0), term(2, 0, 2), term(2, -1, 1), term(2, 2, 0)).chain((terms) => fc.subarray(terms)),
  director: fc.record({ tilt: number(0, 3), azimuth: number(0, 6) }),
};

/** Each gives a job's spins and terms, and the same as the reference takes them. */
const SYSTEMS = {
  'a doublet with a weakly anisotropic g': { g: three(2, 2.02), spin: 0.5, extra: () => ({}) },
  'a doublet with a strongly anisotropic g': { g: three(1.4, 3), spin: 0.5, extra: () => ({}) },
  'a doublet in a local field, which is odd in time': {
    g: three(2, 2.02),
    spin: 0.5,
    extra: (own) => ({
      terms: [
        {
          kind: 'field',
          h: written(
            own.map((x) => 30 * x),
            'MHz',
          ),
        },
      ],
      couplings: [{ form: 'linear', sites: [0], values: own.map((x) => 30 * x * MHZ) }],
    }),
  },
  'a triplet with a large zero-field splitting': {
    g: three(2, 2.1),
    spin: 1,
    extra: (frame) => ({
      terms: [{ kind: 'zero-field', D: '3000 MHz', E: '500 MHz', frame: written(frame, 'rad') }],
      couplings: [{ form: 'quadratic', sites: [0], values: [-500 * MHZ, -1500 * MHZ, 2000 * MHZ], frame }],
    }),
  },
  'a doublet with a nucleus': {
    g: three(2, 2.1),
    spin: 0.5,
    extra: (frame) => ({
      nuclei: [{ type: '1H', gamma: '40 MHz/T' }],
      terms: [{ kind: 'hyperfine', between: [0, 1], tensor: '100 200 600 MHz', frame: written(frame, 'rad') }],
      couplings: [
        { form: 'bilinear', sites: [0, 1], values: [100 * MHZ, 200 * MHZ, 600 * MHZ], frame },
        { form: 'zeeman', sites: [1], values: [-40 * MHZ, -40 * MHZ, -40 * MHZ] },
      ],
    }),
  },
};

test.each(Object.entries(SYSTEMS))(
  'agrees with brute force in the same basis: %s',
  async (_, { g: gs, spin, extra }) => {
    const property = fc.asyncProperty(
      fc.record({ ...common, g: gs }),
      async ({ g, gFrame, ownFrame, rates, frame, potential, director }) => {
        const { nuclei = [], terms = [], couplings = [] } = extra(ownFrame);
        const gamma = (GAMMA_PER_G * (g[0] + g[1] + g[2])) / 3;
        const fields = [0.96, 0.999, 1.02].map((share) => (share * 9500 * MHZ) / gamma);
        const wanted = bruteForce(
          {
            spins: [spin, ...nuclei.map(() => 0.5)],
            couplings: [
              { form: 'zeeman', sites: [0], values: g.map((x) => x * GAMMA_PER_G), frame: gFrame },
              ...couplings,
            ],
            ...{ rates, frame, potential, director, frequency: 9500 * MHZ, relaxation: (gamma * 2e-3) / 2, rank: 2 },
          },
          fields,
        ).map(({ re, im }) => (1e-3 * gamma * (re * Math.cos(0.5) - im * Math.sin(0.5))) / Math.PI);

        const { variables } = await engine.run({
          solver: 'sle',
          task: 'cw-spectrum',
          system: {
            spins: [{ type: 'electron', spin, g, gFrame: written(gFrame, 'rad') }, ...nuclei],
            terms,
            motion: { model: 'brownian', diffusion: written(rates, '1/s'), frame: written(frame, 'rad'), potential },
          },
          experiment: {
            ...{
              frequency: '9.5 GHz',
              field: written(fields, 'T'),
              harmonic: 0,
              phase: '0.5 rad',
              linewidth: { lorentzian: '2 mT' },
            },
            director: { tilt: `${director.tilt} rad`, azimuth: `${director.azimuth} rad` },
          },
          options: { tolerance: 1e-6, basis: { evenL: 2, oddL: 1, M: 2, K: 2 } },
        });
        const peak = Math.max(...wanted.map(Math.abs));
        wanted.forEach((value, i) => expect(Math.abs(variables.spectrum.values[i] - value) / peak).toBeLessThan(2e-5));
      },
    );
    await fc.assert(property, { numRuns: 2, endOnFailure: true });
  },
);
