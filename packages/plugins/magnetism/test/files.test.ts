import { describe, expect, test } from 'vitest';
import { deviation, engine, spin, valuesOf } from './support.js';

const phi = (text, files = {}, options = {}) =>
  engine.run(
    { solver: 'magnetism', task: 'phi', system: { file: 'x.input' }, options },
    { files: { 'x.input': text.replaceAll(' | ', '\n'), ...files } },
  );
const asData = ({ attachments }) =>
  Object.fromEntries(
    Object.entries(attachments).map(([ending, make]) => [`x${ending.replace('.res', '.exp')}`, make()]),
  );

const PAIR = `****Spin | 2 | 1 | ****Gfactors | 1 2.1 2.2 2.3 | ****Exchange | 2 1 -1.5 | ****Antisymmetric | 2 1 0.1 0.2 0.3
****Interaction | 2 1 | 0 0.2 0 | 0 0 0 | 0 0 0 | ---- | ****CrystalField | 1 2 0 -6 | 1 2 2 0.5
****Sus | Sweep 2 50 4 | BSus 0.1 2 | TIP 1D-3 | zJ -0.01 | ****Tensor | Sweep 2 50 2 | BSus 0 1 | ****Mag | Field Axial 3 | Sweep 0 7 3 | TMag 2 5
****MCE | Field xyz | Sweep 2 9 2 | Mass 600 | Integrate 20 | ****Heat | Field Vector 1 1 0 | Sweep 1 9 3 log | Debye 50 3 | ****Zeeman | Field xyz | Sweep 0 2 2`;
const PARAMS =
  '****Params | ZFS 1 | Rotate 1 10 20 30 | EXRotate 1 2 0 40 0 | IMP 1 0.02 | Single | MaxCPU 2 | NoPrint | FitVigour 5';

describe('phi', () => {
  test('has the Hamiltonian of the manual', async () => {
    const [frame, turn] = ['10 20 30 deg', '0 40 0 deg'];
    const system = {
      spins: [spin(1, [2.1, 2.2, 2.3], { gFrame: frame }), spin(0.5)],
      terms: [
        { kind: 'exchange', between: [1, 0], J: ['3 -0.4 0 cm-1', '0 3 0 cm-1', '0 0 3 cm-1'], frame: turn },
        { kind: 'dzyaloshinskii-moriya', between: [1, 0], D: '-0.2 -0.4 -0.6 cm-1', frame: turn },
        { kind: 'zero-field', site: 0, D: '-6 cm-1', E: '0.5 cm-1', frame },
      ],
    };
    const { variables } = await phi(`${PAIR} | ${PARAMS} | StaticB 2 90 0 | OpMode Matrix Elements | ****End`);
    for (const name of ['hamiltonianReal', 'hamiltonianImag'])
      expect(
        deviation(
          variables[name].values,
          await valuesOf(name, 'states', system, { staticField: '2 0 0 T' }, { hamiltonian: true }),
        ),
      ).toBeLessThan(1e-10);
  });

  test('every .res file fits as .exp, and the kept jobs run by themselves', async () => {
    const truth = await phi(`${PAIR} | ${PARAMS} | OpMode Sim LDSTMCHZ | ****End`);
    expect(Object.keys(truth.attachments).sort().join(' ')).toBe(
      '_G.res _heat.res _levels.res _mag.res _mce.res _states.res _sus.res _tensor.res _zeeman.res',
    );
    const kept = truth.provenance.jobs.find(({ task }) => task === 'magnetization');
    expect((await engine.run(kept)).variables.magnetization.values).toEqual(
      truth.variables['mag.magnetization'].values,
    );
    const { variables } = await phi(
      `${PAIR} | ****Survey | Residual | -6 -5 2 | CF 1 2 0 | ---- | ${PARAMS} | OpMode Sur LDSTMCH | ****End`,
      asData(truth),
    );
    expect(variables['survey.value'].values[0]).toBeLessThan(1e-130);
    expect(variables['survey.value'].values[1]).toBeGreaterThan(1e-30);
  });

  test('fits in the units and signs of the input', async () => {
    const data = asData(await phi(`${PAIR} | ${PARAMS} | OpMode Sim SM | ****End`));
    data['x_sus.exp'] = `T chiT chiT\r\n${data['x_sus.exp'].replace(/\S+\n/, '?\n').replaceAll('\n', ' \r\n')}\r\n`;
    const sections = '-9 -5 0 | CF 1 2 0 | ---- | 0.2 | EX 2 1 7 | ---- | 0.05 | IM 0 0 0 | ----';
    const { variables, attachments, warnings } = await phi(
      `${PAIR} | ****Fit | Powell | ${sections} | ${PARAMS} | Residual LowT/HighB | FitIter 60 | OpMode Fit SM | ****End`,
      data,
    );
    expect([1, 2, 3].map((p) => variables[`fit.p${p}`].values[0])).toEqual(
      [-6, 0.3, 0.02].map((value) => expect.closeTo(value, 6)),
    );
    expect(variables['fit.sus.data'].values).toHaveLength(7);
    expect(attachments['.best']()).toMatch(/p1 +-(6\.0000|5\.9999).*\nCF 1 2 0/);
    expect(warnings.join()).toMatch(/our reading/);
  });

  test('surveys one point, with properties of different factors in a section', async () => {
    const input = (more) => `****Spin | 2 | 2 | ****Mag | TMag 2 5 | Field z | ${more} | ZFS 1 | Save | ****End`;
    const { variables, attachments } = await phi(
      input('****Survey | M(10, 2) | 1 3 2 | CF 1 2 0 | CF 2 2 0 | ---- | ****Params | OpMode Sur M'),
    );
    const direct = await phi(input('****Crystal | 1 2 0 3 | 2 2 0 3 | ****Params | OpMode Sim M'));
    expect(variables['survey.value'].values[1]).toBeCloseTo(direct.variables['mag.magnetization'].values[19], 12);
    expect(attachments['_2_mag.res']()).toBe(direct.attachments['_mag.res']());
  });

  test('the simple and the full input agree', async () => {
    const levels = async (head) =>
      (await phi(`${head} | ****CrystalField | 1 2 0 50 | ****Params | OpMode Sim L | ****End`)).variables[
        'levels.energy'
      ].values;
    expect(
      deviation(
        await levels('****Spin | 3 | ****Orbit | 2 | ****SOCoupling | 1 -171.5 | ****OReduction | 1 -1.5'),
        await levels('****Ions | co(ii)oh(w)'),
      ),
    ).toBeLessThan(1e-12);
  });

  test('isotropic clusters have Approx and a coupling report', async () => {
    const input = (mode) => `****Ion | Ee | 14N | ****Exchange | 1 2 -1 | ****Params | ${mode} | ****End`;
    expect([...(await phi(input('OpMode Coupling Report'))).variables.blockSize.values]).toEqual([1, 1]);
    const { variables, attachments } = await phi(input('Approx | OpMode Sim L'));
    expect(deviation(variables['levels.energy'].values, [0, 0, 3, 3, 3, 3])).toBeLessThan(1e-12);
    expect(attachments['_states.res']()).toMatch(/1\.5 +3\.0/);
  });

  test('options.converged replaces the grid that earns a warning', async () => {
    const input =
      '****Spin | 4 | ****Crystal | 1 2 0 -9 | ****Mag | Field xyz | ****Params | Mults 3 2 2 1 | OpMode Sim MG | ****End';
    const coarse = await phi(input);
    expect(coarse.warnings.join()).toMatch(/not converged/);
    expect(deviation(coarse.variables['levels.g'].values, [0, 0, 8, 0, 0, 4])).toBeLessThan(1e-12);
    expect((await phi(input, {}, { converged: true })).warnings).toEqual([]);
  });

  const field = (B, keys) => ({ kind: 'crystal-field', B, ...keys });
  test.each([
    [
      '****Ion | Dy(J) | ****Crystal | 1 4 0 50 | 1 6 0 10 | ****Params | Cubic 1',
      {
        spins: [{ ion: 'Dy(J)' }],
        terms: [field({ '4,0': '50 cm-1', '4,4': '250 cm-1', '6,0': '10 cm-1', '6,4': '-210 cm-1' })],
      },
    ],
    [
      '****Ion | Dy(J) | ****Crystal | 1 2 0 -2 | ****Params | NoOEF',
      { spins: [spin(7.5)], terms: [{ kind: 'zero-field', D: '-6 cm-1' }] },
    ],
    [
      '****Ion | Co(II)Oh(w) | ****Crystal | 1 2 0 -90 | ****Params | ORedOnlyZeeman',
      { spins: [{ ion: 'Co(II)Oh(w)', orbitalFactor: 1 }], terms: [field({ '2,0': '-90 cm-1' })] },
    ],
  ])('%s', async (head, system) => {
    const { variables } = await phi(`${head} | OpMode Sim L | ****End`);
    expect(deviation(variables['levels.energy'].values, await valuesOf('energy', 'states', system))).toBeLessThan(
      1e-12,
    );
  });

  test('Differential is dM/dB', async () => {
    const { variables } = await phi(
      '****Spin | 1 | ****Sus | Differential | BSus 3 | Sweep 2 2 1 | ****Params | OpMode Sim S | ****End',
    );
    expect(variables['sus.chiT'].values[0]).toBeCloseTo(0.375148 / Math.cosh((0.67171382 * 3) / 2) ** 2, 6);
  });

  test('HighPrec loses no digit, and FullWF leaves no cell empty', async () => {
    const of = (keys) => phi(`****Spin | 2 | ****Crystal | 1 2 2 0.3 | ****Params | ${keys} | OpMode Sim LS | ****End`);
    const [plain, full] = [await of('NoPrint'), await of('HighPrec | FullWF')];
    expect(Number(full.attachments['_sus.res']().trim().split(/\s+/)[1])).toBe(full.variables['sus.chiT'].values[0]);
    const cells = ({ attachments }) =>
      attachments['_states.res']()
        .split('\n')
        .slice(2, 5)
        .join()
        .match(/\de[-+]\d/g);
    expect([cells(plain).length, cells(full).length]).toEqual([5, 9]);
  });

  test('GDir chooses the g values of a fit, and NoUncertainties drops its errors', async () => {
    const { variables, attachments } = await phi(
      '****Spin | 1 | ****Gfactors | 1 1 1.5 2 | ****Fit | Simplex | 2 | GF 1 3 | ---- | ****Params | GDir xz | NoUncertainties | OpMode Fit G | ****End',
      { 'x_G.exp': '1.1 1.9 2.3\n' },
    );
    expect([...variables['fit.G.data'].values]).toEqual([1.1, 2.3]);
    expect(variables['fit.p1'].values[0]).toBeCloseTo(2.3, 4);
    expect(variables['fit.p1'].error).toBeUndefined();
    expect(attachments['.best']()).not.toContain('+/-');
  });

  // Each line of a fit, and the input that has its value written out.
  test.each([
    ['EX 1 2 2', 0.7, '****Exchange | 1 2 -1 0.7 0.5'],
    ['EX 2 1 5', 0.7, '****Antisymmetric | 2 1 0.7 0 0'],
    ['IN 2 1 6', 0.7, '****Interaction | 2 1 | 0 0 0 | 0 0 0.7 | 0 0 0 | ----'],
    ['SO 1 2', 3, '****SOCoupling | 1 -20 3'],
    ['GF 2 1', 2.4, '****Gfactors | 2 2.4 2 2'],
    ['CF 1 2 -1', 4, '****Crystal | 1 2 -1 4'],
    ['RC 1 2', 25, '****Params | Rotate 1 0 25 0'],
    ['RE 1 2 1', 25, '****Params | EXRotate 1 2 25 0 0'],
    ['OR 1', 0.8, '****OReduction | 1 0.8'],
    ['TI', 0.002, '****Sus | TIP 0.002'],
    ['ZJ', -0.1, '****Sus | zJ -0.1'],
    ['DT', 30, '****Heat | Debye 30 3'],
    ['DA', 2.5, '****Heat | Debye 40 2.5'],
  ])('the code %s', async (code, value, written) => {
    const head = `****Spin | 1 1 | ****Orbit | 2 0 | ****SOCoupling | 1 -20 | ****Crystal | 1 2 0 5 | ****Exchange | 1 2 -1 0.2 0.5
****Sus | Field Vector 1 2 3 | Sweep 2 9 2 | ****Heat | Field Vector 1 2 3 | Sweep 2 9 2 | Debye 40 3`;
    const letter = code[0] === 'D' ? 'H' : 'S';
    const data = asData(await phi(`${head} | ${written} | ****Params | OpMode Sim ${letter} | ****End`));
    const { variables } = await phi(
      `${head} | ****Fit | Simplex | ${1.02 * value} | ${code} | ---- | ****Params | FitIter 12 | OpMode Fit ${letter} | ****End`,
      data,
    );
    expect(variables['fit.p1'].values[0] / value).toBeCloseTo(1, 4);
  });

  const END = '****Params | OpMode Sim S | ****End';
  test.each([
    ['****Spin | 1 | ****Params | OpMode Sim S', /\*\*\*\*End/],
    ['****Spin | 1 | ****End', /OpMode/],
    [`****Ion | Dy(III) | ${END}`, /x.input:2: .*did you mean Dy/],
    [`****Spin | 3 | ****Crystal | 1 2 0 1 | 1 4 0 1 | ${END}`, /x.input:5: .*rank 4/],
    [`****Spin | 3 | ****Crystal | 1 2 3 1 | ${END}`, /x.input:4: the order 3/],
    [`****Spin | 3 | ****SOCoupling | 1 -100 | ${END}`, /x.input:4: .*orbital/],
    [`****Spin | 1 | ****Exchange | 1 2 5 | ${END}`, /x.input:4: there is no site 2/],
    [`****Spin | 1 | ****Sus | BSus 0,5 | ${END}`, /x.input:4: a comma/],
    [`****Spin | 1 | ****Sus | Sweep 0 300 5 | ${END}`, /x.input:4: a temperature/],
    [`****Spin | 1 | ****Sus | BSuss 1 | ${END}`, /did you mean BSus/],
    [`****Spin | 2 | ****Crystal | 1 2 0 1 | ****Params | Approx | ${END}`, /x.input:6: Approx .* x.input:4/],
    [
      '****Spin | 1 | ****Fit | Simplex | 2 | GF 1 4 | ---- | ****Params | OpMode Fit S | ****End',
      /x_sus.exp:1: has 3 columns, but needs 2/,
    ],
  ])('refusal %#', (input, message) => expect(phi(input, { 'x_sus.exp': '2 0.3 0.4\n' })).rejects.toThrow(message));
});

describe('magnetometer', () => {
  const file = (info, rows) =>
    `[Header]\r\n${info}\r\n[Data]\r\nComment,Field (Oe),Temperature (K),Long Moment (emu)\r\n${rows.join('\r\n')}\r\n`;
  const job = (system) => ({ task: 'magnetometer', system: { file: 'a.dat', ...system } });
  const read = (text, system) => engine.run({ solver: 'magnetism', ...job(system) }, { files: { 'a.dat': text } });

  test('corrects for the holder and for diamagnetism', async () => {
    const text = file('INFO, WEIGHT, 20.000', ['note,,,', ',1000,10,0.004,,', ',0,10,0.001']);
    const { variables } = await read(text, {
      molarMass: '500 g/mol',
      holder: '-1e-8 cm3',
      diamagnetism: '-2e-4 cm3/mol',
    });
    expect([...variables.chiT.values]).toEqual([expect.closeTo(10 * (4.01e-6 / 4e-5 + 2e-4), 12), NaN]);
    expect(variables.magnetization.values[1]).toBeCloseTo(25 / 5584.9394, 9);
    await expect(read(text, {})).rejects.toThrow(/molarMass.*header/);
  });

  test('its rows are fitted each at its own field and temperature', async () => {
    const points = [
      [1.01, 2.002],
      [3.02, 2.001],
      [5, 4.1],
      [1.01, 9],
    ];
    const rows = points.map(
      ([B, T]) => `,${B * 1e4},${T},${1e-5 * 5584.9394 * 1.1 * Math.tanh((1.1 * 0.67171382 * B) / T)}`,
    );
    const { variables } = await engine.run(
      {
        solver: 'magnetism',
        task: 'magnetization',
        system: { spins: [spin(0.5)] },
        fit: { data: { from: job({}), variable: 'magnetization' }, vary: [{ name: 'g', path: 'system.spins.0.g' }] },
      },
      { files: { 'a.dat': file('INFO,5,SAMPLE_MASS\r\nINFO,500,SAMPLE_MOLECULAR_WEIGHT', rows) } },
    );
    expect(variables['fit.g'].values[0]).toBeCloseTo(2.2, 6);
  });
});
