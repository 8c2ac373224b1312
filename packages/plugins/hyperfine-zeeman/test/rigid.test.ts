import { applied, rotation } from '@spindrift/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { at, close, level, run, save, values } from './support.js';

const number = (min, max) => fc.double({ min, max, noNaN: true }).map((own) => Number(own.toFixed(4)));
const rigid = (spins, constants, terms = []) => ({
  spins,
  rotor: { model: 'rigid', constants: `${constants} cm-1` },
  terms,
});
const hydrogen = (terms = [{ kind: 'dipolar' }, { kind: 'spin-rotation', site: 0, tensor: '113.904 113.904 0 kHz' }]) =>
  rigid([at('1H', [0, 0, -0.7057]), at('1H', [0, 0, 0.7057])], '59.3 59.3 0', terms);
const TETRAHEDRON = [
  [1, 1, 1],
  [1, -1, -1],
  [-1, 1, -1],
  [-1, -1, 1],
];
const ring = (z) =>
  [0, 1, 2].map((k) => [1.8 * Math.cos((2 * Math.PI * k) / 3), 1.8 * Math.sin((2 * Math.PI * k) / 3), z]);
const ONE = level(1, 0);

test.each([
  ['methane', rigid([at('12C', [0, 0, 0]), ...TETRAHEDRON.map((own) => at('1H', own))], '5.2 5.2 5.2'), [5, 3, 5, 11]],
  [
    'carbon dioxide',
    rigid(
      [-2.2, 0, 2.2].map((z) => at(z ? '16O' : '12C', [0, 0, z])),
      '0.39 0.39 0',
    ),
    [1, 0, 1, 0],
  ],
  ['deuterium', rigid([at('2H', [0, 0, -0.7]), at('2H', [0, 0, 0.7])], '30 30 0'), [6, 3, 6, 3]],
  [
    'a methyl rotor',
    rigid([at('12C', [0, 0, 0.6]), ...ring(0).map((own) => at('1H', own))], '9.9 9.9 6.2'),
    [4, 8, 12, 20],
  ],
])('%s has the textbook spin weights of each J', async (_, system, expected) => {
  const { J, spinWeight } = await values('rovibrational', system, { jMax: 3 });
  expect(
    [0, 1, 2, 3].map((own) => spinWeight.reduce((sum, weight, k) => sum + (J[k] === own ? weight : 0), 0)),
  ).toEqual(expected);
});

test('turning a spherical top with all its tensors changes nothing', () =>
  fc.assert(
    fc.asyncProperty(fc.tuple(number(0, 6), number(0, 3), number(0, 6)), async (angles) => {
      const shifts = async (own) => {
        const spins = [at('13C', [0, 0, 0]), ...TETRAHEDRON.map((place) => at('1H', applied(rotation(own), place)))];
        const tensor = ['10 6 6 kHz', '6 10 6 kHz', '6 6 10 kHz'];
        const terms = [{ kind: 'dipolar' }, { kind: 'spin-rotation', site: 1, tensor, frame: `${own.join(' ')} rad` }];
        return (
          await values('levels', rigid(spins, '5.2 5.2 5.2', terms), { levels: [ONE], field: '3 mT' }, { jMax: 2 })
        ).shift;
      };
      expect(await shifts(angles)).toEqual(close(await shifts([0, 0, 0]), 6));
    }),
    { numRuns: 2 },
  ));

const water = (M, sigma) =>
  rigid([at('17O', [0, 0, -0.124]), at('1H', [0, 1.431, 0.984]), at('1H', [0, -1.431, 0.984])], '9.28 27.88 14.52', [
    { kind: 'dipolar' },
    { kind: 'quadrupole', site: 0, coupling: '1 MHz', eta: 0.75 },
    { kind: 'spin-rotation', site: 1, tensor: ['33 0 0 kHz', `0 35 ${M} kHz`, '0 20 31 kHz'] },
    { kind: 'shielding', site: 0, tensor: `${sigma} 300 310 ppm` },
    { kind: 'rotational-zeeman', tensor: [0.645, 0.657, 0.718] },
    { kind: 'electric-dipole', vector: '0 0 2 debye' },
  ]);

test('slopes are derivatives, and the strengths of three polarisations sum to the line strength', () =>
  fc.assert(
    fc.asyncProperty(number(-60, 60), number(0, 900), number(5, 80), async (M, sigma, B) => {
      const { shift, slope } = await values('levels', water(M, sigma), {
        levels: [level(1, 1)],
        field: `${B - 1e-4} ${B} ${B + 1e-4} mT`,
      });
      const n = shift.length / 3;
      expect(slope.slice(n, 2 * n)).toEqual(
        close(
          shift.slice(0, n).map((own, k) => (shift[2 * n + k] - own) / 2e-4),
          4,
        ),
      );
      const line = { kind: 'electric', lower: level(0, 0), upper: level(1, 1), field: `${B} mT` };
      const { strength, totalStrength } = await values('transitions', water(M, sigma), line);
      expect(totalStrength[0]).toBeCloseTo(4 * 6, 6);
      const parts = [];
      for (const polarization of [
        [0, 0, 2],
        [1, [0, 1], 0],
        [1, [0, -1], 0],
      ])
        parts.push((await values('transitions', water(M, sigma), { ...line, polarization })).strength);
      expect(strength).toEqual(
        close(
          parts[0].map((own, k) => own + parts[1][k] + parts[2][k]),
          9,
        ),
      );
    }),
    { numRuns: 2 },
  ));

test('circular light raises M_F, and parallel polarisers see the whole isotropic Raman line', async () => {
  const line = { kind: 'magnetic', lower: ONE, upper: ONE, field: '5 mT', polarization: [1, [0, 1], 0] };
  const { strength, upperMF, lowerMF } = await values('transitions', hydrogen(), line);
  expect(
    new Set(strength.flatMap((own, k) => (own > 1e-12 ? [upperMF[Math.floor(k / 9)] - lowerMF[k % 9]] : []))),
  ).toEqual(new Set([1]));
  const isotropic = hydrogen([{ kind: 'polarizability', tensor: '2 bohr3' }]);
  const seen = async (scattered) =>
    (await values('transitions', isotropic, { ...line, kind: 'raman', polarization: [[1, [0, 1], 0], scattered] }))
      .totalStrength[0];
  expect([await seen([1, [0, 1], 0]), await seen([1, [0, -1], 0])]).toEqual(close([36, 0], 9));
});

test('a shift is minus a shielding, and the sign of SPCAT is minus ours', async () => {
  const experiment = { levels: [ONE], field: '0.5 T' };
  const ours = hydrogen([
    { kind: 'shielding', site: 0, tensor: '26 26 28 ppm' },
    { kind: 'spin-rotation', site: 1, tensor: '100 100 0 kHz' },
  ]);
  const theirs = hydrogen([{ kind: 'spin-rotation', site: 0, tensor: '-100 -100 0 kHz', convention: 'spcat' }]);
  theirs.spins[0].shift = '-26 -26 -28 ppm';
  expect((await values('levels', theirs, experiment)).shift).toEqual(
    close((await values('levels', ours, experiment)).shift, 8),
  );
});

test('at a magic field the frequency of its component is stationary', async () => {
  const line = { kind: 'magnetic', lower: ONE, upper: ONE };
  const found = await values('transitions', hydrogen(), { ...line, field: '0.01 20 mT', magicFields: true });
  expect(found.magicField.length).toBeGreaterThan(0);
  const { slope, shift } = await values('levels', hydrogen(), {
    levels: [ONE],
    field: `${found.magicField.join(' ')} mT`,
  });
  found.magicField.forEach((_, k) => {
    const [upper, lower] = [9 * k + found.magicUpper[k], 9 * k + found.magicLower[k]];
    expect(slope[upper]).toBeCloseTo(slope[lower], 5);
    expect(shift[upper] - shift[lower]).toBeCloseTo(found.magicOffset[k], 8);
  });
});

test('a fit finds a coupling and the field', async () => {
  const { shift } = await values('levels', hydrogen(), { levels: [ONE], field: '3 mT' });
  const start = hydrogen([{ kind: 'dipolar' }, { kind: 'spin-rotation', site: 0, tensor: '110 kHz' }]);
  const vary = [
    { name: 'c', path: 'system.terms.1.tensor' },
    { name: 'B', path: 'experiment.field' },
  ];
  const fit = {
    data: { variable: 'shift', values: `${shift.slice(0, 6).join(' ')} kHz`, at: [0, 1, 2, 3, 4, 5] },
    vary,
  };
  const found = await values('levels', start, { levels: [ONE], field: '3.1 mT' }, {}, { fit });
  expect([...found['fit.c'], ...found['fit.B']]).toEqual(close([113.904, 3], 5));
});

test('a file of elements gives the same states, and is refused if it is not Hermitian or no representation', async () => {
  const system = rigid([at('12C', [0, 0, 0.6]), ...ring(0).map((own) => at('1H', own))], '9.9 9.9 6.2', [
    { kind: 'dipolar' },
    { kind: 'spin-rotation', site: 1, nuclearScale: 0.3 },
  ]);
  const text = (await run('rovibrational', system, { jMax: 2 })).attachments['.elements']();
  const fromFile = (content) => {
    save('a.elements', content);
    return values('levels', { spins: system.spins, rotor: { model: 'elements', file: 'a.elements' } }, experiment);
  };
  const experiment = { levels: [ONE, level(1, 1)], field: '2 mT' };
  expect((await fromFile(`\ufeff${text.replaceAll('\n', '\r\n')}`)).shift).toEqual(
    close((await values('levels', system, experiment, { jMax: 2 })).shift, 8),
  );
  const [lopsided, broken] = [JSON.parse(text), JSON.parse(text)];
  lopsided.tensors[0].elements = lopsided.tensors[0].elements.filter(([i, j]) => i <= j);
  broken.permutations[1].elements[0][2] = 0.9;
  await expect(fromFile(JSON.stringify(lopsided))).rejects.toThrow(/a\.elements:1:\d+: tensors.0: .*Hermitian/);
  await expect(fromFile(JSON.stringify(broken))).rejects.toThrow(/unitary representation/);
});

test.each([
  [hydrogen(), { levels: [level(1, 1)] }, /levels.0.*1 allowed level/],
  [hydrogen([{ kind: 'quadrupole', site: 0, coupling: '1 kHz' }]), {}, /terms.0.site.*at least 1/],
  [
    hydrogen([0, 1].map((site) => ({ kind: 'spin-rotation', site, tensor: `${100 + site} kHz` }))),
    {},
    /terms.1.*permutation symmetry/,
  ],
  [hydrogen([{ kind: 'electric-dipole', vector: '0 0 1 debye' }]), {}, /terms.0.*permutation symmetry/],
  [
    rigid(
      ring(0).map((own) => at('1H', own)),
      '43 44 21',
    ),
    {},
    /constants.*permutation symmetry/,
  ],
  [rigid([at('1H', [0, 0, 0]), at('1H', [1, 0, 0])], '1 1 1'), {}, /along z/],
  [rigid([at('electron', [0, 0, 0]), at('1H', [0, 0, 1])], '1 1 0'), {}, /spins.0.type.*electron/],
])('refusal %#', (system, experiment, message) =>
  expect(run('levels', system, { levels: [ONE], field: '1 mT', ...experiment })).rejects.toThrow(message),
);

test('a transition needs its operator, and a strong field earns a warning', async () => {
  await expect(run('transitions', hydrogen(), { kind: 'raman', lower: ONE, upper: ONE, field: '0 T' })).rejects.toThrow(
    /polarizability/,
  );
  expect((await run('levels', hydrogen(), { levels: [ONE], field: '2 T' })).warnings.join()).toContain('diamagnetic');
});
