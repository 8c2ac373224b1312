import { run } from 'spindrift';
import { expect, test } from 'vitest';

const phi = (text, files = {}) =>
  run(
    { solver: 'magnetism', task: 'phi', system: { file: 'x.input' } },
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
