import { readers, readJobFile } from '@spindrift/formats';
import pickett from '@spindrift/pickett';
import rovibronic from '@spindrift/rovibronic';
import { createEngine } from '@spindrift/scheduler';
import { expect, test } from 'vitest';

const engine = createEngine({ plugins: [pickett, rovibronic], readers, backend: 'inline' });
const inMegahertz = (constants) =>
  Object.fromEntries(Object.entries(constants).map(([key, value]) => [key, `${value} MHz`]));
const molecule = (keys, state, constants, hyperfine, moments) => ({
  ...keys,
  states: [{ name: 'X', ...state, constants: inMegahertz(constants), hyperfine: hyperfine.map(inMegahertz) }],
  moments: moments.map((own) => ({ bra: 'X', ket: 'X', ...own })),
});
const TOP = { A: 90000, B: 13000, C: 11000, DJ: 0.01, DJK: -0.5, DK: 8 };

const MOLECULES = {
  'a radical with off-diagonal spin terms': molecule(
    { type: 'asymmetric-top', nuclei: [{ spin: 1 }] },
    { spin: 0.5 },
    { ...TOP, deltaJ: 0.002, deltaK: 0.3, eaa: 900, ebb: 8, ecc: -95, eab: 40 },
    [{ aF: 147, Taa: -22, Tbb: 40, Tab: 9, chiAA: 0.45, chiBB: -1.7, chiAB: 2 }],
    [
      { axis: 'a', strength: '0.5 D' },
      { axis: 'b', strength: '1.1 D' },
    ],
  ),
  'an oblate top with weights': molecule(
    {
      type: 'asymmetric-top',
      representation: 'IIIr',
      reduction: 'S',
      pointGroup: 'C2v',
      weights: { ee: 10, eo: 10, oe: 6, oo: 6 },
    },
    {},
    { A: 60000, B: 58000, C: 29500, DJ: 0.1, DJK: -0.2, d1: -0.03, d2: 0.01, h3: 1e-4 },
    [],
    [{ axis: 'a', strength: '2.2 D' }],
  ),
  'a ²Π state, in case (a) here and case (b) there': molecule(
    { type: 'linear', nuclei: [{ spin: 1 }] },
    { lambda: 'Pi', spin: 0.5 },
    { B: 50848, D: 0.16, A: 369181, AD: 5.5, gamma: -194, p: 350, q: 2.8 },
    [{ a: 84, b: 42, c: -59, d: 113, eQq0: -1.9, eQq2: 23, cI: 0.012 }],
    [{ strength: '0.16 D' }],
  ),
};

test.each(Object.keys(MOLECULES))('pickett and rovibronic give the same lines of %s', async (name) => {
  const experiment = { temperature: '3 K', intensity: 'jpl', range: ['1 GHz', '300 GHz'] };
  const ours = await engine.run({
    solver: 'rovibronic',
    task: 'lines',
    system: MOLECULES[name],
    experiment,
    options: { jMax: 4, minIntensity: 1e-7 },
  });
  const files = Object.fromEntries(
    ['.var', '.int'].map((ending) => [`x${ending}`, new TextEncoder().encode(ours.attachments[ending]())]),
  );
  const { variables: theirs } = await engine.run(
    { solver: 'pickett', task: 'predict', system: { files: 'x' } },
    { files },
  );
  const { position, intensity, lineStrength } = ours.variables;
  const frequencies = [...theirs.frequency.values];
  const matchOf = (wavenumber) => frequencies.findIndex((own) => Math.abs(own - 29979.2458 * wavenumber) < 1e-5);
  const lines = Array.from(position.values, (own) => theirs.line.labels[matchOf(own)]);
  const named = await engine.run({
    solver: 'rovibronic',
    task: 'lines',
    system: MOLECULES[name],
    experiment: { ...experiment, lines },
  });
  expect(position.values.length).toBeGreaterThan(10);
  for (const [line, wavenumber] of position.values.entries()) {
    const match = matchOf(wavenumber);
    expect(match, ours.variables.line.labels[line]).toBeGreaterThanOrEqual(0);
    const weight = name.includes('weights')
      ? theirs.upperDegeneracy.values[match] / (2 * ours.variables.upperJ.values[line] + 1)
      : 1;
    expect((weight * theirs.lineStrength.values[match]) / lineStrength.values[line]).toBeCloseTo(1, 6);
    expect(named.variables.position.values[line]).toBe(wavenumber);
    // SPCAT raises a partition function below 1 to 1.
    const expected = Math.log10(intensity.values[line] * Math.min(1, ours.variables.partitionFunction.values[0]));
    expect(theirs.logIntensity.values[match]).toBeCloseTo(expected, 4);
  }
});

const state = (name, constants, more = {}) => ({ name, constants: inMegahertz(constants), ...more });
const coupled = (bra, ket, ...ops) =>
  ops.map(([op, value, nPower]) => ({ bra, ket, op, value: `${value} MHz`, nPower }));
const moments = (...rows) => rows.map(([bra, ket, own, size]) => ({ bra, ket, ...own, strength: `${size} D` }));
const [SMALL, LIKE] = [
  { A: 9000, B: 3500, C: 2700 },
  { Origin: 3e4, A: 8800, B: 3400, C: 2750 },
];
const interacting = (representation) => ({
  type: 'asymmetric-top',
  representation,
  states: [state('X', SMALL), state('V', LIKE)],
  perturbations: [
    ...coupled(
      'V',
      'X',
      ['', 600],
      ['N2 Nz^2', 9],
      ['Na', 900],
      ['Nb', 400, 2],
      ['Nz^3', 50],
      ['Nb Nc', 70],
      ['Nb^2', 40],
    ),
    ...coupled('X', 'V', ['Nc', 300], ['Na Nb', 60]),
    ...coupled('X', 'X', ['N+^2', 30], ['Na Nc', 80]),
  ],
  moments: moments(['X', 'X', { axis: 'a' }, 1], ['X', 'X', { axis: 'b' }, 0.6], ['V', 'X', { axis: 'c' }, 0.4]),
});
const QUARTIC = { ebb: 90, DNs: 1, DNKs: 2, DKNs: 3, DKs: 4, alpha: 700, beta: 300 };
const triplet = (keys, more, perturbations = []) => ({
  type: 'asymmetric-top',
  ...keys,
  states: [state('X', { ...SMALL, ...QUARTIC, ...more }, { spin: 1 }), state('V', LIKE, { spin: 1 })],
  perturbations,
  moments: moments(['X', 'X', { axis: 'b' }, 1], ['V', 'X', { axis: 'a' }, 0.5]),
});
function degenerate(keys, [a, e], op, isTurned, spin = 0) {
  const doubling = { qPlus: 90, DqJ: 2, DqK: 3, ...(keys.pointGroup ? {} : { r: 70, DrJ: 2, DrK: 3 }) };
  const upper = state(
    'V',
    { Origin: 3e4, B: 3400, C: 8800, etaJ: 5, etaK: 7, ...doubling, ...(spin && { aEff: 500 }) },
    { symmetry: e, spin },
  );
  const states = [
    state('X', { B: 3500, C: 9000 }, { symmetry: a, spin }),
    { ...upper, constants: { ...upper.constants, zeta: 0.3 } },
  ];
  const ends = isTurned ? ['X', 'V'] : ['V', 'X'];
  return {
    type: 'symmetric-top',
    ...keys,
    states: isTurned ? states.toReversed() : states,
    perturbations: op ? coupled(...op.slice(1), [op[0], 800]) : [],
    moments: moments(
      [...ends, { component: 1 }, 1],
      ...(op
        ? [
            ['X', 'X', { component: 0 }, 0.7],
            ['V', 'V', { component: 0 }, 0.5],
          ]
        : []),
    ),
  };
}

test.each([
  ['prolate states that interact', interacting('Ir')],
  ['oblate states that interact', interacting('IIIr')],
  [
    'a triplet in the A reduction',
    triplet({ representation: 'Il' }, { deltaNs: 2 }, coupled('V', 'X', ['Sa', 900], ['Nb Sb', 200])),
  ],
  ['a triplet in the S reduction', triplet({ representation: 'IIIl', reduction: 'S' }, { d1s: 2, d2s: 3 })],
  ['an E state with Coriolis coupling', degenerate({}, ['A1', 'E'], ['N+', 'V', 'X'], false)],
  [
    'the same the other way round',
    degenerate({ weights: { A1: 4, A2: 4, E: 4 } }, ['A1', 'E'], ['N-', 'X', 'V'], true),
  ],
  [
    'a doublet of D3h',
    degenerate({ pointGroup: 'D3h', weights: { A1: 0, A2: 4, E: 2 } }, ["A1'", "E'"], undefined, false, 0.5),
  ],
  [
    'a four-fold top',
    {
      type: 'symmetric-top',
      pointGroup: 'C4v',
      states: [state('X', { B: 3500, C: 9000, DJK: 9 }), state('V', { Origin: 3e4, B: 3400, C: 8800 })],
      moments: moments(['V', 'X', {}, 1]),
    },
  ],
  [
    'two ³Π states',
    {
      type: 'linear',
      states: [
        state('X', { B: 3500, A: 9e4, o: 900, oD: 4, pH: 0.1 }, { lambda: 'Pi', spin: 1 }),
        state('V', { Origin: 3e4, B: 3000, A: 5e4 }, { lambda: 'Pi', spin: 1 }),
      ],
      perturbations: coupled('V', 'X', ['Homog', 2000], ['Homog', 90, 2]),
      moments: moments(['X', 'X', {}, 1]),
    },
  ],
])('the .var file of %s gives the same lines in pickett', async (_, system) => {
  const job = { solver: 'rovibronic', task: 'lines', system, experiment: { temperature: '1 K', intensity: 'jpl' } };
  const half = system.states[0].spin % 1 || 0;
  const { variables: ours, attachments } = await engine.run({ ...job, options: { jMax: 2 + half } });
  const { variables: theirs } = await engine.run({
    solver: 'pickett',
    task: 'predict',
    system: { var: attachments['.var'](), int: attachments['.int']() },
  });
  const lists = [
    Array.from(ours.position.values, (own, i) => [29979.2458 * own, ours.intensity.values[i]]),
    Array.from(theirs.frequency.values, (own, i) => [own, 10 ** theirs.logIntensity.values[i]]),
  ];
  const strong = lists.flat().filter(([frequency, intensity]) => frequency > 1 && intensity > 1e-7);
  expect(strong.length).toBeGreaterThan(8);
  for (const [frequency] of strong) {
    const [a, b] = lists.map((list) =>
      list.reduce((sum, [own, intensity]) => sum + (Math.abs(own - frequency) < 1e-5 ? intensity : 0), 0),
    );
    expect(a / b, `${frequency} MHz`).toBeCloseTo(1, 3);
  }
});

test('a ring of three quadrupoles has the same levels in both', async () => {
  const nuclei = [true, true, false].map((equivalentToNext) => ({ spin: 1, equivalentToNext }));
  const system = molecule({ type: 'symmetric-top', nuclei }, {}, { B: 9000, C: 14000 }, [{ chiCC: 60 }], []);
  const { variables: ours } = await engine.run({
    solver: 'rovibronic',
    task: 'field-levels',
    system,
    experiment: { m: 0, count: 12 },
    options: { jMax: 1 },
  });
  const { variables: theirs } = await engine.run({
    solver: 'pickett',
    task: 'predict',
    system: {
      var: 'x\n3\ns -333 1 0 99 0 -6 1 1 0 0\n199 9000\n1099 5000\n110010099 90\n',
      int: 'x\n1 1 1000 0 1 -30 -30 9999\n1 1\n',
    },
  });
  const distinct = (energies) =>
    [...new Set(Array.from(energies, (own) => Math.round(1e8 * own) + 0))].sort((a, b) => a - b).slice(0, 8);
  expect(distinct(ours.energy.values)).toEqual(distinct(theirs.energy.values));
});

const RIGID = '10099 9000;20099 3500;30099 2700;299 -.002;1199 .03;40199 -.004';
const CORIOLIS = `${RIGID};11 3e4;200001 90;210001 7;400101 3;41299 1e-4;410001 9;600001 40;610001 5;1 60`;
const RADICAL = `${RIGID};10010099 90;10000099 8;10040099 3;10610099 20;10001099 .1;10010199 .2;10000199 .3;10011099 .1;120000099 40;120040099 5;120610099 4;220010099 6;220610099 2;20020099 .1`;

test.each([
  ['a prolate radical', 'a 32', RADICAL, '1 1;2 .6'],
  ['an oblate radical', 'a 32 -1', RADICAL.replace(/1001(0199|1099)/g, '1003$1'), '1 1;2 .6'],
  ['prolate states that interact', 'a 1 2', CORIOLIS, '1 1;2 .6;3 .3;11 .2;112 .4'],
  ['oblate states that interact', 'a 1 -2', CORIOLIS, '1 1;2 .6;3 .3;11 .2;112 .4'],
  ['an oblate top with weights', 's 3 -1 0 99 0 1 10 6', `${RIGID};50099 .002;110030099 5;110040099 1`, '1 1'],
  ['a symmetric top', 's -3 1 0 99 0 6 2 2 0 1', '1099 9e4;199 9000;1199 -.2;110010099 -6;10000099 .1', '1 1'],
  [
    'a ²Π state',
    'l -32 1 1 1',
    '199 5e4;299 -.2;10010099 4e5;10040099 -170;40099 1.4;20010099 84;120000099 22;120010099 -59;120040099 -56;220010099 -3;220040099 -6',
    '1 1',
  ],
  ['a ³Π state', 'l -3 1 1 1', '199 2e4;10010099 1e6;110040099 900;110010099 6e4;40199 .1', '1 1'],
  ['a ³Σ state', 'l -3 1 0 0', '199 2e4;10000099 -160;110010099 6e5;110010199 2', '1 1'],
])('the files of %s give the same lines as a system of rovibronic', async (_, option, lines, dipoles) => {
  const system = {
    var: `x\n${lines.split(';').length}\n${option}\n${lines.replaceAll(';', '\n')}\n`,
    int: `x\n0 1 1000 0 2 -30 -30 9999\n${dipoles.replaceAll(';', '\n')}\n`,
  };
  const { variables: own, attachments } = await engine.run({ solver: 'pickett', task: 'predict', system });
  const { variables: theirs } = await engine.run({
    solver: 'rovibronic',
    task: 'lines',
    ...(await readJobFile(new TextEncoder().encode(attachments['_rovibronic.yaml']()), 'x.yaml')).value,
    experiment: { temperature: '0.3 K' },
    options: { jMax: 2 },
  });
  // The strength near each frequency, since one lists an E line twice.
  const frequencies = [...theirs.position.values].map((wavenumber) => 29979.2458 * wavenumber);
  const near = (all, strengths, frequency) =>
    [...all].reduce((sum, other, i) => sum + (Math.abs(other - frequency) < 1e-5 ? strengths(i) : 0), 0);
  const half = option.includes('32') ? 0.5 : 0;
  const count = own.quanta.values.length / own.frequency.values.length;
  const weightOf = (i) =>
    own.upperDegeneracy.values[i] /
    (2 * (own.quanta.values[i * count + (option.startsWith('a 1') ? 0 : count / 2 - 1)] - half) + 1);
  const strong = [...own.frequency.values].filter((frequency, i) => frequency > 1 && own.lineStrength.values[i] > 1e-4);
  expect(strong.length).toBeGreaterThan(4);
  for (const frequency of strong) {
    const expected = near(own.frequency.values, (i) => weightOf(i) * own.lineStrength.values[i], frequency);
    expect(near(frequencies, (i) => theirs.lineStrength.values[i], frequency) / expected).toBeCloseTo(1, 5);
  }
});
