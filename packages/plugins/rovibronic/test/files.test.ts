import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apart, band, encoded, engine, KELVIN, peakOf, run, state, values } from './support.js';

/** `2 1 0.5` */
const PACKED = 'QlpoOTFBWSZTWXnBWsAAAANYAAAQQAFyACAAIgNlCGARSh8XckU4UJB5wVrA';
const attached = (result, ending) => [result.attachments[ending]()].flat().join('');
const read = async (name, text) => (await engine.read(name, { files: encoded({ [name]: text }) })).variables;
const RADICAL = {
  type: 'linear',
  initial: ['X'],
  states: [
    state('X', { B: 1.6, A: 120, p: 0.01 }, { lambda: 'Pi', spin: 0.5 }),
    state('A', { Origin: 2000, B: 1.1, gamma: 0.1 }, { spin: 0.5 }),
    state('B', { Origin: 2010, B: 1, A: 20 }, { lambda: 'Pi', spin: 0.5, manifold: 'A' }),
  ],
  perturbations: [{ op: 'Luncouple', bra: 'A', ket: 'B', value: '0.3 cm-1', nPower: 2 }],
  moments: [{ bra: 'A', ket: 'X', strength: '0.4 D' }],
};
const [COLD, FEW] = [
  { temperature: '20 K', intensity: 'hitran' },
  { jMax: 4.5, minIntensity: 1e-24 },
];
const pgo = attached(await run('lines', RADICAL, COLD, FEW), '.pgo');

test.each([[RADICAL], [band({}, { weights: { ee: 3, oo: 3 }, nuclei: [{ spin: 1 }] })]])(
  'a model comes back from its .pgo file',
  async (system) => {
    const first = await run('lines', system, COLD, FEW);
    const again = await run(
      'lines',
      { file: 'a.pgo' },
      {},
      { minIntensity: 1e-24 },
      { 'a.pgo': attached(first, '.pgo') },
    );
    expect(again.variables.line.labels).toEqual(first.variables.line.labels);
    expect(values(again, 'intensity')).toEqual(values(first, 'intensity'));
    expect(/not checked/.test(again.warnings.join())).toBe(system !== RADICAL);
  },
);

test.each([
  ['Name="X" S', 'OmegaSelect="1" Name="X" S', /OmegaSelect/],
  ['<Parameter Name="B"', '<Parameter Name="Bx"', /Bx/],
  ['</LinearMolecule>', '<CustomPopulation/></LinearMolecule>', /CustomPopulation/],
  ['</Mixture>', '', /XML/],
  ['Luncouple', 'Other', /perturbations\.0\.op/],
])('a .pgo file with %s changed is refused', (from, to, message) =>
  expect(run('lines', { file: 'a.pgo' }, {}, {}, { 'a.pgo': pgo.replace(from, to) })).rejects.toThrow(message),
);

test("a fit starts at the file's value, and the file that it attaches keeps the rest", async () => {
  const files = {
    'a.pgo': pgo.replace('</Mixture>', '<FormSettings Name="Kept"/></Mixture>'),
    'a.lin': `0 A 1.5 e 1 X 0.5 e 1 ${values(await run('lines', { ...RADICAL, set: { 'A.Origin': '1999.75 cm-1' } }, { lines: ['A 1.5 e 1 - X 0.5 e 1'] }), 'position')} 0.01\n`,
  };
  const vary = [{ name: 'origin', path: 'system.set.A.Origin' }];
  const result = await run('lines', { file: 'a.pgo' }, {}, {}, files, { fit: { data: { file: 'a.lin' }, vary } });
  expect(values(result, 'fit.origin')[0]).toBeCloseTo(1999.75, 6);
  expect(attached(result, '.pgo')).toMatch(/Value="1999\.7[^]*"Kept"/);
});

test.each([
  ['hitran', '.par', 296, 1e-3],
  ['jpl', '.cat', 300, 2e-4],
  ['exomol', '.trans', 500, 1e-4],
])('lines come back from a %s list, at another temperature too', async (format, ending, kelvin, tolerance) => {
  const system = {
    type: 'linear',
    initial: ['X'],
    states: [state('X', { B: 1.9 }), state('V', { Origin: 2143, B: 1.88 })],
    moments: [{ bra: 'V', ket: 'X', strength: '0.1 D' }],
  };
  const [own, hot] = await Promise.all(
    [kelvin, 400].map((t) =>
      run('lines', { ...system, initial: ['X', 'V'] }, { temperature: `${t} K`, intensity: 'hitran' }, { jMax: 6 }),
    ),
  );
  const partition = {
    [`${kelvin} K`]: values(own, 'partitionFunction')[0],
    '400 K': values(hot, 'partitionFunction')[0],
  };
  const files = Object.fromEntries([ending, '.states'].map((end) => [`a${end}`, attached(own, end)]));
  const listed = await run(
    'lines',
    { lineList: { file: `a${ending}`, format, partition } },
    { temperature: '400 K', intensity: 'hitran' },
    {},
    files,
  );
  expect(apart(values(listed, 'position'), values(hot, 'position'))).toBeLessThan(2e-6);
  for (const name of ['intensity', 'einsteinA'])
    expect(peakOf(values(listed, name).map((value, i) => value / values(hot, name)[i] - 1))).toBeLessThan(tolerance);
});

test('an ExoMol list may be in bzip2', async () => {
  const files = { 'a.states': '1 0 1 0\n2 100 3 1\n', 'a.trans.bz2': Buffer.from(PACKED, 'base64') };
  const result = await run('lines', { lineList: { file: 'a.trans.bz2' } }, { intensity: 'emission' }, {}, files);
  const upper = 3 * Math.exp(-100 / (300 * KELVIN));
  expect(values(result, 'intensity')[0]).toBeCloseTo((0.5 * upper) / (1 + upper), 9);
  const cut = { ...files, 'a.trans.bz2': files['a.trans.bz2'].subarray(0, 30) };
  await expect(run('lines', { lineList: { file: 'a.trans.bz2' } }, {}, {}, cut)).rejects.toThrow(/bzip2/);
});

test("Pickett's lines name the levels of a model", async () => {
  const { line, position } = await read(
    'a.lin',
    `${'  1  1  0  1  0  1'.padEnd(36)}  65954.34  0.05 /a note\n${'  1  1  1  0  0  0'.padEnd(36)}  4.0  -0.001\n`,
  );
  const system = { type: 'asymmetric-top', states: [state('X', { A: 3.1, B: 1.3, C: 0.9 })] };
  expect(
    apart(values(await run('lines', system, { temperature: '5 K', lines: line.labels }), 'position'), [
      ...position.values,
    ]),
  ).toBeLessThan(1e-6);
  expect(position.error[1]).toBe(0.001);
});

test("a blend in Pickett's lines is fitted as one observation, by its weights", async () => {
  const rows = [
    ['  1  0', 1],
    ['  2  1', 3],
  ].map(([quanta, weight]) => `${quanta.padEnd(36)} 7.0 -0.01 ${weight}\n`);
  const fit = { data: { file: 'a.lin' }, vary: [{ name: 'B', path: 'system.states.X.constants.B' }] };
  const system = { type: 'linear', states: [state('X', { B: 1.9 })], moments: [{ bra: 'X', ket: 'X' }] };
  const { variables } = await run('lines', system, { temperature: '2 K' }, {}, { 'a.lin': rows.join('') }, { fit });
  // (2B + 3·4B)/4
  expect(apart([variables['fit.B'].values[0], variables['fit.B'].error[0]], [2, 0.01 / 3.5])).toBeLessThan(1e-7);
});

test("a row of totals is no line of PGOPHER's list", async () => {
  const rows = [
    'molecule,upper manifold,J,Sym,#,Lower Manifold,J,Sym,#,Position',
    'CO,A,1,e,1,X,0,e,1,5',
    'Total,,1,,1,,0,,1,5',
  ];
  expect((await read('a.csv', rows.join('\n'))).line.labels).toEqual(['A 1 e 1 - X 0 e 1']);
});

test('JCAMP-DX gives the same trace plain and compressed', async () => {
  const head = '##TITLE=t\n##XUNITS=1/CM\n##YFACTOR=0.5\n##FIRSTX=10\n##LASTX=16\n##NPOINTS=7\n##XYDATA=(X++(Y..Y))\n';
  for (const rows of ['10 10 12 14 16\n14 -5 -5 0', '10A0KU\n13A6k1%N\n16@']) {
    const { wavenumber, spectrum } = await read('a.jdx', `${head}${rows}\n##END=\n`);
    expect([...wavenumber.values, ...spectrum.values]).toEqual([10, 11, 12, 13, 14, 15, 16, 5, 6, 7, 8, -2.5, -2.5, 0]);
  }
});

// PGOPHER_LISTS is a folder of .pgo files, each with the .csv list that PGOPHER wrote for it.
const folder = process.env.PGOPHER_LISTS;
for (const name of folder ? readdirSync(folder).filter((own) => own.endsWith('.pgo')) : [])
  test(`every row of PGOPHER's list for ${name}`, async () => {
    const text = readFileSync(join(folder, name.replace('.pgo', '.csv')), 'utf8');
    const rows = text
      .trim()
      .split(/\r?\n/)
      .slice(2, -1)
      .map((row) => row.split(','));
    const lines = (await read('a.csv', text)).line.labels;
    const [system, files] = [{ file: name }, { [name]: readFileSync(join(folder, name)) }];
    // PGOPHER's HzperMolecule is A·g′·|Δ| at one temperature.
    const isRate = files[name].includes('HzperMolecule');
    const result = await run(
      'lines',
      system,
      { lines, intensity: 'normalized', ...(isRate && { vibrationalTemperature: '487 K' }) },
      {},
      files,
    );
    const column = (index) => rows.map((row) => Number(row[index]));
    const worst = (ours, index) => peakOf(column(index).map((theirs, i) => ours[i] / theirs - 1));
    expect(apart(values(result, 'position'), column(9))).toBeLessThan(1e-8);
    expect(apart(values(result, 'lowerEnergy'), column(12))).toBeLessThan(1e-8);
    expect(
      worst(
        values(result, 'lineStrength').map((own) => own / 3),
        13,
      ),
    ).toBeLessThan(1e-7);
    expect(worst(values(result, 'einsteinA'), 14)).toBeLessThan(2e-6);
    const rates = values(result, 'intensity').map((own, i) =>
      isRate ? 3 * 3.1361887e-7 * Number(rows[i][9]) ** 3 * Math.abs(own) : own,
    );
    expect(worst(rates, 10)).toBeLessThan(3e-4);
    const ends = lines.flatMap((own) => own.split(' - '));
    const conventional = await run(
      'levels',
      system,
      { levels: rows.flatMap((row) => row[17].split(' - ')) },
      {},
      files,
    );
    expect(values(conventional, 'energy')).toEqual(
      values(await run('levels', system, { levels: ends }, {}, files), 'energy'),
    );
  });
