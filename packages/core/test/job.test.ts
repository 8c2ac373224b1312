import Ajv from 'ajv';
import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { componentsOf, JobError, resolvePath, spinSystem, withValue, zeemanBasis } from '../src/index.js';
import { nitroxide, posed, refusal, validator } from './support.js';

const changed = (path: string, value: unknown, job: unknown = nitroxide) =>
  withValue(job, resolvePath(job, path)[0], value);

test.each([
  [
    'system.motion',
    { model: 'brownian', corelationTime: '3 ns' },
    'system.motion.corelationTime: unknown key; did you mean correlationTime?',
  ],
  [
    'system.motion',
    { modle: 'brownian', correlationTime: '3 ns' },
    'system.motion.modle: unknown key; did you mean model?',
  ],
  ['system.motion', { model: 'brownian' }, 'system.motion.correlationTime: is missing; give a time such as "1 ns"'],
  ['system.motion.model', undefined, 'system.motion.model: is missing; give brownian or jump'],
  ['system.motion.correlationTime', '-3 ns', 'system.motion.correlationTime: must be positive, but is "-3 ns"'],
  ['experiment.frequency', 9.5, 'experiment.frequency: 9.5 needs a unit, as in "9.5 GHz"'],
  ['experiment.frequency', 10n, 'experiment.frequency: a job holds only plain data'],
  ['experiment.temperature', '-1 K', 'cannot be negative'],
  ['experiment.director', 'oriented', 'experiment.director: expected powder or {tilt, azimuth}, but got "oriented"'],
  ['experiment.director', 'powdr', '"powdr" is not known; did you mean powder?'],
  ['experiment.director', { tlit: '30 deg' }, 'experiment.director.tlit: unknown key; did you mean tilt?'],
  ['experiment.director', { tilt: 30 }, 'experiment.director.tilt: 30 needs a unit'],
  ['experiment.harmonic', 3, 'experiment.harmonic: expected 0, 1 or 2, but got 3'],
  ['options.tolerance', 0, 'options.tolerance: must be above 0, but is 0'],
  ['options.highField', 'yes', 'expected true or false'],
  ['options.tolerence', null, 'options.tolerence: unknown key; did you mean tolerance?'],
  ['experimnet', {}, 'experimnet: unknown key; did you mean experiment?'],
  ['solver', 'prob', 'solver: "prob" is not installed; did you mean probe?'],
  ['solver', 'nmr', 'npm install @spindrift/nmr'],
  ['task', 'spectra', 'task: probe has no task "spectra"; did you mean spectrum?'],
  ['task', 'constructor', 'probe has no task'],
  ['system.terms.0.kind', 'hyperfin', 'system.terms.0.kind: "hyperfin" is not known; did you mean hyperfine?'],
  ['system.terms.0.between', ['e', 'n'], 'system.terms.0.between.1: there is no spin "n"; did you mean N?'],
  ['system.terms.0.between', ['e', 2], 'places in the list run from 0 to 1'],
  ['system.terms.0.between', ['e', 0], 'needs two different spins'],
  ['system.terms.0.tensor', [20, 20, 100], 'system.terms.0.tensor.0: 20 needs a unit'],
  ['system.spins.N.type', 'N14', 'name one isotope: 14N or 15N'],
  ['system.spins.N.g', 2, 'system.spins.1.g: is a key of electrons'],
  ['system.spins.e.spin', 0.3, 'must be a multiple of 0.5'],
  ['system.spins.N.name', 'e', 'another spin is already called "e"'],
  ['system.units', 'natural', 'with natural units write a bare number'],
  ['system.lattice', { shape: 'chain' }, 'system.lattice: lattices are not supported'],
  ['system.terms.0.shell', 1, 'system.terms.0.shell: is a key of terms on a lattice'],
  [
    'system.spins.N.type',
    'Cu',
    'Cu means a natural isotope mixture, which is not supported; name one isotope: 63Cu or 65Cu',
  ],
  ['system.spins.N.abundances', {}, 'natural isotope mixtures are not supported'],
])('%s = %o is refused', (path, value, message) => {
  expect(refusal(() => posed(changed(path, value)))).toContain(message);
});

test('a task says whether it works in natural units', () => {
  const job = changed('system.units', 'natural', { ...nitroxide, task: 'laboratory' });
  expect(refusal(() => posed(job))).toContain('system.units: probe does not work in natural units');
});

test('endless, huge and hostile jobs are refused', () => {
  const loop: Record<string, unknown> = {};
  loop.again = loop;
  expect(refusal(() => posed({ ...nitroxide, options: loop }))).toContain('nested more than 32 levels');
  const bomb = Array.from({ length: 10 }).reduce((inner) => Array(10).fill(inner), 0);
  expect(refusal(() => posed({ ...nitroxide, options: bomb }))).toContain('at most 2000000 values');
  expect(refusal(() => posed({ ...nitroxide, options: JSON.parse('{"__proto__": {"a": 1}}') }))).toContain(
    'unknown key',
  );
  const crowd = changed('system.spins.N.count', 1000, changed('system.spins.e.count', 1000));
  expect(refusal(() => posed(crowd))).toContain('at most 200000 couplings');
});

test('an option of another solver of the task earns only a warning', () => {
  const { warnings, job } = posed({ ...nitroxide, options: { seed: 3 } });
  expect(warnings).toEqual([expect.stringContaining('options.seed')]);
  expect(job.options).toEqual({ tolerance: 1e-3, highField: false });
});

test('the job with its defaults is the same job, and the one given is untouched', () => {
  const written = { ...(changed('experiment.director', { tilt: '1 rad' }) as object), options: null };
  const before = structuredClone(written);
  const { job, input } = posed(written);
  expect(written).toEqual(before);
  expect(job).toMatchObject({
    system: {
      spins: [{ spin: 0.5, gFrame: '0 0 0 deg', count: 1 }, { count: 1 }],
      terms: [{ tensor: '20 20 100 MHz', frame: '0 0 0 deg' }],
      motion: { frame: '0 0 0 deg' },
    },
    experiment: { phase: '0 deg', harmonic: 1, director: { azimuth: '0 deg' } },
    options: { tolerance: 1e-3 },
  });
  const again = posed(JSON.parse(JSON.stringify(job)));
  expect([again.job, again.input]).toEqual([job, input]);
});

test('a program may give a tensor as a Matrix, and a list as a typed array', () => {
  const g = (value: unknown) => posed(changed('system.spins.e.g', value)).system.sites[0].zeeman;
  expect(g(Matrix.diag([2, 3, 4]))).toEqual(g([2, 3, 4]));
  expect(g(Float64Array.of(2, 3, 4))).toEqual(g([2, 3, 4]));
});

describe('components', () => {
  const systems = (components: unknown) =>
    componentsOf(posed(changed('system.components', components)).input.system).map(({ weight, keys, pathOf }) => ({
      weight,
      spins: spinSystem(keys, pathOf).hamiltonian.spins,
    }));

  test('replace the keys of the system, and keep their weights as given', () => {
    const spins = [nitroxide.system.spins[0], { name: 'N', type: '15N' }];
    expect(systems(undefined)).toEqual([{ weight: 1, spins: [0.5, 1] }]);
    expect(systems([{ terms: null }, { weight: 3, spins }])).toEqual([
      { weight: 1, spins: [0.5, 1] },
      { weight: 3, spins: [0.5, 0.5] },
    ]);
  });

  test('are refused where the job gives the wrong key', () => {
    expect(refusal(() => systems([{}, { spins: [{ type: '99N' }] }]))).toMatch(/^system.components.1.spins.0.type/);
    expect(refusal(() => systems([{ spins: [{ type: 'electron' }] }]))).toMatch(/^system.terms.0.between.0/);
    expect(refusal(() => systems([{ weight: -1 }]))).toMatch(/^system.components.0.weight/);
  });
});

describe('JSON Schema', () => {
  const schema = validator.jsonSchema('probe', 'spectrum');
  const check = new Ajv().compile(schema);
  const accepts = (job: unknown) =>
    check(JSON.parse(JSON.stringify({ ...(job as object), solver: undefined, task: undefined })));

  test('accepts valid jobs, and shows an editor wrong keys and shapes', () => {
    const rows = ['1 2 3 MHz', ['1 MHz', '2 MHz', '3 MHz'], '1 2 3 MHz'];
    for (const job of [nitroxide, posed(nitroxide).job, changed('system.terms.0.tensor', rows)])
      expect(accepts(job)).toBe(true);
    for (const [path, value] of [
      ['experiment.frequncy', 1],
      ['system.terms.0.kind', 'x'],
      ['system.spins.e.g', [1, 2]],
      ['experiment.field.points', undefined],
    ] as const)
      expect(accepts(changed(path, value)), path).toBe(false);
  });

  test('gives descriptions, units and defaults as a user writes them', () => {
    expect(schema.properties?.experiment.properties).toMatchObject({
      frequency: { description: 'Of the microwaves', 'x-shape': 'scalar', 'x-units': ['GHz', 'MHz', 'kHz'] },
      phase: { default: '0 deg' },
    });
    expect(schema.properties?.experiment.required).toEqual(['frequency']);
  });
});

describe('paths', () => {
  const job = {
    list: [
      { name: 'e', g: [1, 2, 3] },
      { name: 'N', A: '20 20 100 MHz' },
    ],
    B: { '4,0': 1, '1.5': 2, '1': { '5': 3 } },
  };

  test.each([
    ['list.e.g.2', [['list', 0, 'g', 2]]],
    ['list.1.A.0', [['list', 1, 'A', 0]]],
    [
      'list.*.name',
      [
        ['list', 0, 'name'],
        ['list', 1, 'name'],
      ],
    ],
    ['B.4,0', [['B', '4,0']]],
    ['B.1.5', [['B', '1.5']]],
    ['options.basis.M', [['options', 'basis', 'M']]],
  ])('%s', (path, places) => expect(resolvePath(job, path)).toEqual(places));

  test.each([
    ['list.n.A', 'list: has no entry "n"; did you mean N?'],
    ['list.N.A.3', 'list.1.A: has no entry "3"'],
    ['B.4,0.x', 'which has no part "x"'],
    ['B..x', 'is not a path'],
    ['__proto__.x', 'is not a path'],
  ])('%s is refused', (path, message) => expect(refusal(() => resolvePath(job, path))).toContain(message));

  test('one number of a string may be set in any unit, on a copy', () => {
    const set = (value: string) => (changed('list.N.A.2', value, job) as typeof job).list[1].A;
    expect([set('90 MHz'), set('3 mT'), job.list[1].A]).toEqual([
      '20 20 90 MHz',
      ['20 MHz', '20 MHz', '3 mT'],
      '20 20 100 MHz',
    ]);
  });
});

test('a garbled job is valid and finite, or fails with a short JobError', () => {
  const spins = [
    { name: 'e', type: 'electron', spin: 1, g: [2, 2, 2], position: '0 0 0 nm' },
    { name: 'N', type: '14N', shift: '1 ppm', gamma: '1 MHz/T', position: '0 0 1 nm' },
  ];
  const terms = [
    { kind: 'hyperfine', between: ['e', 'N'], tensor: '20 20 100 MHz' },
    { kind: 'dipolar' },
    { kind: 'quadrupole', site: 1, coupling: '1 MHz' },
    { kind: 'stevens', B: { '2,1': '1 K' } },
    { kind: 'anisotropy', K: '1 K' },
  ];
  const { job } = posed({ ...nitroxide, system: { ...nitroxide.system, spins, terms, components: [{}] } });
  const places = (value: unknown, path: (string | number)[]): (string | number)[][] => [
    path,
    ...Object.entries(typeof value === 'object' ? (value ?? {}) : {}).flatMap(([key, entry]) =>
      places(entry, [...path, Array.isArray(value) ? Number(key) : key]),
    ),
  ];
  const tokens = [
    '1',
    '0',
    '-',
    '1e300',
    '1e-320',
    ' ',
    ' ',
    ' MHz',
    ' nm',
    ' deg',
    '/',
    '(',
    ')',
    ',',
    'e',
    'constructor',
    '²',
  ];
  const garbage = fc.oneof(
    fc.anything({
      maxDepth: 2,
      withBigInt: true,
      withDate: true,
      withMap: true,
      withTypedArray: true,
      withNullPrototype: true,
    }),
    fc.array(fc.constantFrom(...tokens), { maxLength: 6 }).map((parts) => parts.join('')),
    fc
      .constantFrom(...places(job, []))
      .map((path) => path.reduce((value, key) => (value as never)[key], job as unknown)),
  );
  let accepted = 0;
  fc.assert(
    fc.property(fc.constantFrom(...places(job, [])), garbage, (path, value) => {
      try {
        const { hamiltonian } = posed(withValue(job, path, value)).system;
        const basis = zeemanBasis(hamiltonian.spins);
        if (basis.dimension < 100)
          expect(Array.from(hamiltonian.matrix(basis, [0, 0, 1]).real).every(Number.isFinite)).toBe(true);
        accepted++;
      } catch (error) {
        if (!(error instanceof JobError)) throw error;
        expect(error.reason.length).toBeLessThan(400);
        expect(error.reason).not.toMatch(/^Invalid|\[object Object\] /);
      }
    }),
    { numRuns: 3000 },
  );
  expect(accepted).toBeGreaterThan(30);
});
