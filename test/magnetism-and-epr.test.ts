import { run } from 'spindrift';
import { describe, expect, test } from 'vitest';

const phi = (text, files = {}, options = {}) =>
  run(
    { solver: 'magnetism', task: 'phi', system: { file: 'x.input' }, options },
    { files: { 'x.input': text.replaceAll(' | ', '\n'), ...files } },
  );

test('powder-epr finds the lines of a doublet at the g that magnetism gives it', async () => {
  const system = { spins: [{ ion: 'Co(II)Oh(w)' }], terms: [{ kind: 'crystal-field', B: { '2,0': '-90 cm-1' } }] };
  const g = (await run({ solver: 'magnetism', task: 'states', system })).variables.g.values[2];
  const experiment = { frequency: '9.5 GHz', field: '0 0.15 T', temperature: '2 K' };
  const { variables } = await run({ solver: 'powder-epr', task: 'resonances', system, experiment });
  expect((variables.field.values[0] * g * 13.99624492) / 9500).toBeCloseTo(1, 5);
});

test("a PHI spectrum has the manual's widths", async () => {
  const epr = 'FEPR 28 | Type 0 | LW 0.3 | LWZ 0.5 | Voigt 0 | Sweep 0.97 1.03 7 | Field z';
  const { values } = (
    await phi(`****Spin | 1 | ****Gfactors | 1 2(0.02) | ****EPR | ${epr} | ****Params | OpMode Sim E | ****End`)
  ).variables['epr.spectrum'];
  const line = (B) => {
    const [split, width] = [27.99248984 * B, Math.hypot(0.5, 0.2799248984 * B)];
    return (Math.tanh(split / (2 * 5 * 20.83661912)) * 2 ** (-4 * ((split - 28) / width) ** 2)) / width;
  };
  values.forEach((value, i) => expect(value).toBeCloseTo(line(0.97 + i / 100) / line(1), 3));
});

test('a PHI fit finds g, its strain and the width from χT and EPR', async () => {
  const head =
    '****Spin | 1 | ****Gfactors | 1 2 2 2.2(0.05) | ****Sus | Sweep 2 9 3 | ****EPR | FEPR 35 | TEPR 5 9 | LW 2 | Mosaic 1 | Field xyz | Sweep 1 1.4 15';
  const { attachments } = await phi(`${head} | ****Params | OpMode Sim SE | ****End`);
  const files = { 'x_sus.exp': attachments['_sus.res'](), 'x_epr.exp': attachments['_epr.res']() };
  const sections = '2.19 | GF 1 3 | ---- | 0.06 | GS 1 3 | ---- | 1.9 | LW 0 4 | ----';
  const { variables } = await phi(
    `${head} | ****Fit | Simplex | ${sections} | ****Params | OpMode Fit SE | FitIter 50 | ****End`,
    files,
  );
  expect([1, 2, 3].map((p) => variables[`fit.p${p}`].values[0])).toEqual(
    [2.2, 0.05, 2].map((value) => expect.closeTo(value, 3)),
  );
});

describe('the keywords of a PHI spectrum give the native job', () => {
  const HEAD = '****Ion | Co(II)Oh(w) | ****Crystal | 1 2 0 -90 | 1 2 2 20';
  const EPR = '****EPR | FEPR 35 | LW 3 | Voigt 0 | Sweep 0.1 1.2 12 | Field Angles 40 0 | Type 0';
  const spectrumOf = async (more, params = '') =>
    (await phi(`${HEAD} | ${EPR} | ${more} | ****Params | Single | ${params} | OpMode Sim E | ****End`)).variables[
      'epr.spectrum'
    ].values;
  const nativeOf = async ({ system, experiment, options }) =>
    (
      await run({
        solver: 'powder-epr',
        task: 'cw-spectrum',
        system: {
          spins: [{ ion: 'Co(II)Oh(w)' }],
          terms: [{ kind: 'crystal-field', B: { '2,0': '-90 cm-1', '2,2': '20 cm-1' } }],
          ...system,
        },
        experiment: {
          ...{
            frequency: '35 GHz',
            temperature: '5 K',
            field: { from: '0.1 T', to: '1.2 T', points: 12 },
            harmonic: 0,
          },
          ...{ linewidth: { gaussian: '3 GHz' }, sample: 'crystal', orientations: ['0 40 0 deg'], mode: 'unpolarized' },
          ...experiment,
        },
        options,
      })
    ).variables.spectrum.values;
  const deviation = (got, wanted) =>
    Math.max(...got.map((value, i) => Math.abs(value - wanted[i]))) / Math.max(...wanted.map(Math.abs));

  test.each([
    ['NoNorm', {}],
    ['Subspace 4', { options: { subspace: 4 } }],
    ['Parallel', { experiment: { mode: 'parallel' } }],
    ['Type 2', { experiment: { harmonic: 2 } }],
    ['Mosaic 5', { system: { strains: [{ kind: 'mosaic', fwhm: '5 deg' }] } }],
  ])('%s', async (keyword, native) =>
    expect(deviation(await spectrumOf(`NoNorm | ${keyword}`), await nativeOf(native))).toBeLessThan(1e-6),
  );

  test('Type -1 ends at the area', async () => {
    const fine = 'NoNorm | Sweep 0.1 1.2 111';
    const [line, integral] = [await spectrumOf(fine), await spectrumOf(`${fine} | Type -1`)];
    expect(integral[110] / line.reduce((sum, value) => sum + 10 * value, 0)).toBeCloseTo(1, 6);
  });

  test('StaticB along the swept field shifts the line of an orbital moment', async () => {
    const shifted = await spectrumOf('NoNorm | Sweep 0 1.1 12', 'StaticB 0.1 40 0');
    expect(deviation(shifted, await spectrumOf('NoNorm'))).toBeLessThan(1e-3);
  });

  test('a powder in a static field is the mean of crystals on the whole sphere', async () => {
    const at = async (field) =>
      (
        await phi(
          `****Spin | 1 | ****EPR | FEPR 28 | LW 6 | Voigt 0 | Type 0 | NoNorm | Sweep 0.8 1.2 5 | ${field} | ****Params | StaticB 0.1 0 0 | OpMode Sim E | ****End`,
          {},
          { converged: true },
        )
      ).variables['epr.spectrum'].values;
    const mean = new Float64Array(5);
    for (const cosine of [-0.8611363, -0.339981, 0.339981, 0.8611363])
      (await at(`Field Angles ${(Math.acos(cosine) * 180) / Math.PI} 0`)).forEach(
        (value, i) => (mean[i] += (value * (Math.abs(cosine) > 0.5 ? 0.3478548 : 0.6521452)) / 2),
      );
    expect(deviation(await at('Field Powder 1'), mean)).toBeLessThan(3e-3);
  });

  // Each line of a survey, and the input that has its value written out.
  test.each([
    ['LW 1 3', 5, 'LWZ 5'],
    ['VO 0', 0.4, 'Voigt 0.4'],
    ['MO 1', 4, 'Mosaic 4'],
    ['GS 1 4', 0.3, '****Gfactors | 1 2(0.3)'],
    ['GS 1 1', 0.3, '****Gfactors | 1 2(0.3) 2 2'],
    ['CS 1 2 0', 30, '****Crystal | 1 2 0 -90(30)'],
    ['SS 1 1', 60, '****SOCoupling | 1 -171.5(60)'],
    ['OS 1', 0.3, '****OReduction | 1 -1.5(0.3)'],
    ['ES 1 2 4', 0.1, '****Exchange | 1 2 0(0.1)', 'Ee'],
    ['ES 2 1 6', 0.1, '****Antisymmetric | 2 1 0 0(0.1) 0', 'Ee'],
    ['IS 2 1 3', 0.1, '****Interaction | 2 1 | 0 0 0(0.1) | 0 0 0 | 0 0 0 | ----', 'Ee'],
  ])('the code %s', async (code, value, written, second = '') => {
    const head = `${HEAD} | ****Ion | ${second} | ${EPR}`;
    const { attachments } = await phi(`${head} | ${written} | ****Params | Single | OpMode Sim E | ****End`);
    const { variables } = await phi(
      `${head} | ****Survey | Residual | ${value} ${2 * value} 2 | ${code} | ---- | ****Params | OpMode Sur E | ****End`,
      { 'x_epr.exp': attachments['_epr.res']() },
    );
    const [right, wrong] = variables['survey.value'].values;
    expect(right).toBeLessThan(1e-20);
    expect(wrong).toBeGreaterThan(1e-12);
  });
});
