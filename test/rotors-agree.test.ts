import { readers } from '@spindrift/formats';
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
