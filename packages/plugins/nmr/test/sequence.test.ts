import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bruteForce } from './brute-force.js';
import { apart, chain, fidOf, peakOf, proton, pulse, run, scalar } from './support.js';

const GAMMA = 2.6752218708e8;
const whole = (min, max, unit) => fc.integer({ min, max }).map((value) => `${value} ${unit}`);
const some = (keys, requiredKeys = []) => fc.record(keys, { requiredKeys, noNullPrototype: true });
const RELAXING = { t1: '30 ms', t2: '12 ms' };
const SYSTEMS = {
  'two protons': { spins: [proton(60), proton(-25)], terms: [scalar(0, 1, 40)] },
  'two protons in exchange': {
    spins: [proton(60, RELAXING), proton(-25)],
    terms: [scalar(0, 1, 40)],
    exchange: [{ swap: [0, 1], rate: '90 1/s' }],
  },
  '1H and 2H': { spins: [proton(60), { type: '2H', offset: '35 Hz' }], terms: [scalar(0, 1, 70)] },
  'relaxing 1H and 15N': {
    spins: [proton(60, RELAXING), { type: '15N', offset: '35 Hz', ...RELAXING }],
    terms: [scalar(0, 1, -90)],
  },
};

function stepsFor({ spins }, withGradients) {
  const types = [...new Set(spins.map(({ type }) => type))];
  const angle = fc.oneof(fc.constantFrom('x', 'y', '-x', '-y'), whole(0, 359, 'deg'));
  const phase = fc.oneof(angle, fc.tuple(angle, angle), fc.tuple(angle, angle, angle, angle));
  const decouple = fc.constant(types.slice(-1));
  const hard = {
    pulse: fc.subarray(types, { minLength: 1 }),
    flip: fc.oneof(fc.constantFrom('90 deg', '180 deg'), whole(-200, 400, 'deg')),
    phase,
  };
  const soft = {
    ...hard,
    duration: whole(1, 2, 'ms'),
    decouple,
    shape: fc.constant({ amplitude: [0.4, 1, -0.2], phase: ['0 deg', '40 deg', '-70 deg'] }),
  };
  const gradient = fc.constantFrom('0.3 mT/m', '-0.3 mT/m', '0.17 mT/m');
  const plain = fc.oneof(
    some(hard, ['pulse', 'flip']),
    some(soft, ['pulse', 'flip', 'duration']),
    some({ delay: whole(1, 9, 'ms'), decouple }, ['delay']),
    fc.constantFrom([1, -1], [0, -1, 2], [-2, -1, 0, 1, 2]).map((kept) => ({ select: { '1H': kept } })),
  );
  const loop = fc.record({ repeat: fc.constantFrom(0, 2, 37), steps: fc.array(plain, { minLength: 1, maxLength: 2 }) });
  const wound = [
    fc.record({ gradient, duration: fc.constant('1 ms') }),
    some({ ...soft, gradient }, ['pulse', 'flip', 'duration', 'gradient']),
  ];
  return {
    phase,
    steps: fc.array(fc.oneof(plain, plain, loop, ...(withGradients ? [wound[0], wound[0], wound[1]] : [])), {
      minLength: 2,
      maxLength: 4,
      size: 'max',
    }),
  };
}
const flat = (rows) => [0, 1].flatMap((part) => rows.flat().map((point) => point[part]));

describe.each(Object.entries(SYSTEMS))('%s', (_, system) => {
  const acquire = { channel: '1H', points: 6, width: '500 Hz' };

  test('any sequence equals brute force', async () => {
    const isSmall = system.spins[1].type !== '2H';
    const { phase, steps } = stepsFor(system, isSmall);
    await fc.assert(
      fc.asyncProperty(steps, phase, async (middle, phase) => {
        const experiment = {
          sequence: [pulse(70), ...middle, pulse(50, { phase: '20 deg' })],
          acquire: { ...acquire, phase },
        };
        const nodes = middle.some(({ gradient }) => gradient) ? 12 : 1;
        expect(
          apart(fidOf(await run('sequence', system, experiment)), flat([bruteForce(system, experiment, { nodes })])),
        ).toBeLessThan(1e-8);
      }),
      { numRuns: 3 },
    );
  });

  test.each(['states', 'tppi', 'echo-antiecho', 'magnitude'])('the rows of %s equal brute force', async (mode) => {
    const hasGradient = mode === 'echo-antiecho' && system.spins[1].type !== '2H';
    const sequence = [
      pulse(70, { quadrature: true, phase: ['x', '30 deg'] }),
      { evolve: 0.4 },
      { pulse: system.spins[1].type, flip: '130 deg', duration: '1 ms' },
      { evolve: 0.6, decouple: ['1H'] },
      { gradient: hasGradient ? '0.3 mT/m' : '0 mT/m', duration: '1 ms', alternate: true },
      pulse(50, { phase: ['x', 'x', 'y', 'y'] }),
      { gradient: hasGradient ? '0.2 mT/m' : '0 mT/m', duration: '1 ms' },
    ];
    const experiment = { sequence, acquire: { ...acquire, phase: ['x', 'y', '-x', '10 deg'] } };
    const count = mode === 'tppi' ? 6 : 3;
    const rows = Array.from({ length: count }, (_, n) => {
      const variants = {
        states: [{}, { turn: -Math.PI / 2 }],
        tppi: [{ turn: (n * Math.PI) / 2, t1: n / 600 }],
        'echo-antiecho': [{}, { sign: -1 }],
        magnitude: [{}],
      };
      return variants[mode].map((variant) =>
        bruteForce(system, experiment, { t1: n / 300, nodes: hasGradient ? 7 : 1, ...variant }),
      );
    });
    const result = await run('sequence-2d', system, {
      ...experiment,
      indirect: { points: count, width: '300 Hz', mode },
    });
    expect(apart(fidOf(result), flat(rows.flat()))).toBeLessThan(1e-8);
  });
});

test.each(['states', 'tppi', 'echo-antiecho', 'magnitude'].flatMap((mode) => [4, 6, 16].map((size) => [mode, size])))(
  '%s is processed as defined, to size %i',
  async (mode, size) => {
    const processing = { size, lineBroadening: '20 Hz', window: 'cosine-squared', phase0: '25 deg', phase1: '70 deg' };
    const [points, width] = [5, 300];
    const dimension = { points, width: `${width} Hz`, processing };
    const sequence = [
      pulse(70, { quadrature: true }),
      { evolve: 1 },
      { gradient: '1 mT/m', duration: '1 ms', alternate: true },
      pulse(50),
      { gradient: '1 mT/m', duration: '1 ms' },
    ];
    const { variables } = await run('sequence-2d', SYSTEMS['two protons'], {
      sequence,
      acquire: dimension,
      indirect: { ...dimension, mode },
    });
    const transform = (signal, f, dwell = 1 / width, at = f) =>
      signal.reduce(
        ([re, im], [a, b], n) => {
          const weight =
            dwell * (n ? 1 : 0.5) * Math.exp(-20 * Math.PI * n * dwell) * Math.cos((Math.PI * n) / (2 * points)) ** 2;
          const angle = ((25 + (70 * f) / width) * Math.PI) / 180 - 2 * Math.PI * at * n * dwell;
          return [
            re + weight * (a * Math.cos(angle) - b * Math.sin(angle)),
            im + weight * (a * Math.sin(angle) + b * Math.cos(angle)),
          ];
        },
        [0, 0],
      );
    const axis = Array.from({ length: size }, (_, j) => ((j - size / 2) * width) / size);
    const range = [0, 1, 2, 3, 4];
    const Y = (row, f) =>
      transform(
        range.map((n) => [variables.fidReal.values[row * points + n], variables.fidImag.values[row * points + n]]),
        f,
      );
    const valueAt = {
      states: (f1, f2) =>
        transform(
          range.map((n) => [Y(2 * n, f2)[0], Y(2 * n + 1, f2)[0]]),
          f1,
        )[0],
      tppi: (f1, f2) =>
        2 *
        transform(
          range.map((n) => [Y(n, f2)[0], 0]),
          f1,
          0.5 / width,
          f1 + width / 2,
        )[0],
      'echo-antiecho': (f1, f2) =>
        transform(
          range.map((n) => [Y(2 * n + 1, f2)[0] + Y(2 * n, f2)[0], Y(2 * n + 1, f2)[1] - Y(2 * n, f2)[1]]),
          f1,
        )[0],
      magnitude: (f1, f2) =>
        Math.hypot(
          ...transform(
            range.map((n) => Y(n, f2)),
            -f1,
          ),
        ),
    }[mode];
    const expected = axis.flatMap((f1) => axis.map((f2) => valueAt(f1, f2)));
    expect(apart(variables.spectrum.values, expected)).toBeLessThan(1e-12 * peakOf(expected));
  },
);

const ACQUIRE = { points: 16, width: '1 kHz' };
const ECHO = [
  pulse(90),
  { gradient: '3 G/cm', duration: '1 ms' },
  { delay: '4 ms' },
  pulse(160, { duration: '30 us' }),
  { gradient: '3 G/cm', duration: '1 ms' },
];

test('sparse steps in a large Liouville space agree with Hilbert space', async () => {
  const experiment = { sequence: ECHO, acquire: ACQUIRE };
  const [slow, none] = await Promise.all(
    [{ t1: '1e9 s' }, undefined].map((relaxation) => run('sequence', { ...chain(6), relaxation }, experiment)),
  );
  expect(peakOf(fidOf(none))).toBeGreaterThan(1);
  expect(apart(fidOf(slow), fidOf(none))).toBeLessThan(1e-8);
});

test.each([undefined, { t1: '50 ms' }])('a count equals its copies, with relaxation %j', async (relaxation) => {
  const [experiment, deuteron] = [
    { sequence: ECHO, acquire: ACQUIRE },
    { type: '2H', count: relaxation ? 1 : 2 },
  ];
  const grouped = {
    relaxation,
    spins: [proton(30), deuteron, proton(-8, { count: 2 })],
    terms: [scalar(0, 1, 20), scalar(0, 2, 15)],
  };
  const listed = {
    relaxation,
    spins: [proton(30), deuteron, proton(-8), proton(-8)],
    terms: [...grouped.terms, scalar(0, 3, 15)],
  };
  expect(
    apart(fidOf(await run('sequence', grouped, experiment)), fidOf(await run('sequence', listed, experiment))),
  ).toBeLessThan(1e-9);
});

test('slices over the tube agree with wavenumbers, and are recorded', async () => {
  const experiment = { sequence: ECHO, acquire: ACQUIRE };
  const sliced = await run('sequence', chain(3), experiment, { method: 'slices' });
  expect(apart(fidOf(sliced), fidOf(await run('sequence', chain(3), experiment)))).toBeLessThan(1e-9);
  expect(sliced.provenance.job.options.slices).toBeGreaterThan(GAMMA * 3e-5 * 0.0075);
});

test('a pulse under a gradient, interpolated over many slices, equals brute force', async () => {
  const system = { spins: [proton(60)], terms: [] };
  const sequence = [
    pulse(90, { duration: '1 ms', gradient: '2 mT/m' }),
    { gradient: '30 mT/m', duration: '1 ms' },
    pulse(120),
    { gradient: '31 mT/m', duration: '1 ms' },
  ];
  const experiment = { sequence, acquire: { channel: '1H', points: 3, width: '500 Hz' } };
  const result = await run('sequence', system, experiment);
  expect(result.provenance.job.options.method).toBe('slices');
  expect(apart(fidOf(result), flat([bruteForce(system, experiment, { nodes: 100 })]))).toBeLessThan(1e-8);
});

test.each([
  ['rectangle', 1, 1 / 3],
  ['sine', 2 / Math.PI, 1 / 4],
])('a %s echo follows Stejskal and Tanner, t1 included', async (shape, area, share) => {
  const gradient = { gradient: '20 G/cm', duration: '3 ms', shape };
  const experiment = {
    sampleLength: 'infinite',
    sequence: [pulse(90, { phase: 'y' }), gradient, { evolve: 1 }, pulse(180), gradient],
    acquire: { ...ACQUIRE, points: 1 },
  };
  const { variables } = await run(
    'sequence-2d',
    { spins: [proton(0)], diffusion: '2e-9 m2/s' },
    { ...experiment, indirect: { points: 4, width: '50 Hz', mode: 'magnitude' } },
  );
  const expected = [0, 1, 2, 3].map((n) =>
    Math.exp(-2e-9 * (GAMMA * 0.2 * 3e-3 * area) ** 2 * (n / 50 + 3e-3 * (1 - share))),
  );
  expect(apart(variables.fidReal.values, expected)).toBeLessThan(1e-7);
});

test('an unrefocused signal is weighted by the tube, and diffuses while it is acquired', async () => {
  const k = GAMMA * 1e-5;
  const sequence = [pulse(90, { phase: 'y' }), { gradient: '1 G/cm', duration: '1 ms' }];
  const { variables } = await run(
    'sequence',
    { spins: [proton(0)], diffusion: '1e-5 m2/s' },
    { sequence, acquire: ACQUIRE },
  );
  const expected = variables.time.values.map(
    (t) => (Math.sin(0.0075 * k) / (0.0075 * k)) * Math.exp(-1e-5 * k * k * (t + 1e-3 / 3)),
  );
  expect(apart(variables.fidReal.values, expected)).toBeLessThan(1e-8);
});

test('the pathway report names what an imperfect refocusing pulse lets through', async () => {
  const report = async (phase, receiver) => {
    const experiment = {
      sequence: [pulse(90), { delay: '1 ms' }, pulse(120, { phase })],
      acquire: { ...ACQUIRE, phase: receiver },
    };
    return (await run('sequence', { spins: [proton(40)] }, experiment, { pathways: true })).variables;
  };
  const plain = await report('x', 'x');
  expect(plain.pathwayOrder.shape).toEqual([2, 3, 1]);
  expect([...plain.pathwayOrder.values]).toEqual([1, 1, -1, -1, -1, -1]);
  expect(apart(plain.pathwayAmplitude.values, [0.75, 0.25])).toBeLessThan(1e-9);
  expect([...(await report(['x', 'y', '-x', '-y'], ['x', '-x'])).pathwayOrder.values]).toEqual([1, 1, -1]);
});

test('a fit recovers an exchange rate', async () => {
  const system = (rate) => ({ spins: [proton(30), proton(-30)], exchange: [{ swap: [0, 1], rate }] });
  const experiment = { sequence: [pulse(90, { phase: 'y' })], acquire: { points: 32, width: '300 Hz' } };
  // At coalescence, where the generator has no basis of eigenvectors.
  const rate = 60 * Math.PI;
  const values = Array.from({ length: 32 }, (_, n) => 2 * (1 + (rate * n) / 300) * Math.exp((-rate * n) / 300));
  const fit = { data: { variable: 'fidReal', values }, vary: [{ name: 'k', path: 'system.exchange.0.rate' }] };
  const { variables } = await run('sequence', system('100 1/s'), experiment, {}, { fit });
  expect(variables['fit.k'].values[0]).toBeCloseTo(rate, 4);
});

describe('rates', () => {
  const amide = (spins = [], more = {}) => ({
    spins: [
      { type: '15N', position: '0 0 0 angstrom', shift: '160 160 0 ppm' },
      { type: '1H', position: '0 0 1.02 angstrom' },
      ...spins,
    ],
    terms: [{ kind: 'dipolar' }],
    motion: { model: 'brownian', correlationTime: '5 ns' },
    ...more,
  });

  test('of an amide are the known ones', async () => {
    const { longitudinal, transverse } = (await run('rates', amide(), { spectrometer: '600 MHz' })).variables;
    expect(
      apart(
        [longitudinal.values[0] / 2.2726, transverse.values[0] / 8.0213, longitudinal.values[1] / 0.04817],
        [1, 1, 1],
      ),
    ).toBeLessThan(1e-4);
  });

  test('are the first slopes of a recovery with all cross-correlations', async () => {
    const system = amide([proton(0, { position: '1 1.2 2 angstrom', t1: '2 s' })], {
      exchange: [{ swap: [1, 2], rate: '3 1/s' }],
    });
    const rates = (await run('rates', system, {})).variables.longitudinal.values;
    const sequence = [pulse(180), { delay: '1 us' }, { pulse: '15N', flip: '90 deg', phase: 'y' }];
    const { fidReal } = (await run('sequence', system, { sequence, acquire: { ...ACQUIRE, channel: '15N' } }))
      .variables;
    expect((fidReal.values[0] + 0.56637768 / 5.58569468) / 2e-6 / (rates[1] + rates[2])).toBeCloseTo(1, 3);
  });

  test('warn when tumbling is too slow for Redfield theory', async () => {
    const { warnings } = await run('rates', amide([], { motion: { model: 'brownian', correlationTime: '50 us' } }), {});
    expect(warnings.join()).toMatch(/Redfield theory fails/);
  });
});
