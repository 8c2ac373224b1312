// The standard sequences do what textbooks say.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { apart, engine, peakOf } from './support.js';

async function example(name) {
  const { variables, warnings } = await engine.run(
    parse(readFileSync(new URL(`../../../../examples/nmr/${name}.yaml`, import.meta.url), 'utf8')),
  );
  expect(warnings).toEqual([]);
  return variables;
}

const near = ({ values }, centre, reach) => [...values.keys()].filter((i) => Math.abs(values[i] - centre) < reach);
const extreme = (values) => values.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most), 0);

/** The value of the largest size near two shifts, over the peak. */
function planeOf({ spectrum, shift1, shift2 }, reach = 0.05) {
  const peak = peakOf(spectrum.values);
  return (f1, f2, across = 0.05) =>
    extreme(
      near(shift1, f1, reach).flatMap((i) =>
        near(shift2, f2, across).map((j) => spectrum.values[i * shift2.values.length + j]),
      ),
    ) / peak;
}

/** A line's height at each point of a sweep. */
function series({ spectrumReal, shift }, centre, reach = 0.05) {
  const size = shift.values.length;
  return Array.from({ length: spectrumReal.values.length / size }, (_, point) =>
    extreme(near(shift, centre, reach).map((j) => spectrumReal.values[point * size + j])),
  );
}
const relative = (values, to = 0) => values.map((value) => value / values.at(to));

test.each(['cosy', 'dqf-cosy'])('%s joins only coupled spins', async (name) => {
  const at = planeOf(await example(name));
  expect(Math.min(...[at(1.6, 2.1), at(2.5, 2.1), at(2.1, 2.1)].map(Math.abs))).toBeGreaterThan(0.15);
  expect(Math.abs(at(1.6, 2.5))).toBeLessThan(0.04);
});

test('dqf-cosy is antiphase and absorptive', async () => {
  const at = planeOf(await example('dqf-cosy'), 0.003);
  const corners = [-1, 1].flatMap((i) => [-1, 1].map((j) => i * j * at(1.6 + 0.015 * i, 1.6 + 0.015 * j, 0.003)));
  expect(Math.min(...corners.map((value) => value * Math.sign(corners[0])))).toBeGreaterThan(0.6);
});

test('tocsy relays', async () => expect(planeOf(await example('tocsy'))(1.6, 2.5)).toBeGreaterThan(0.2));

test('noesy has cross peaks of the sign of the diagonal, the stronger for the nearer pair', async () => {
  const at = planeOf(await example('noesy'));
  expect(at(2.5, 2.1)).toBeGreaterThan(0.01);
  expect(at(1.6, 2.1)).toBeGreaterThan(3 * at(2.5, 2.1));
  expect(at(2.5, 2.5)).toBe(1);
});

test.each(['hsqc', 'hmqc'])('%s has one positive peak, and no image', async (name) => {
  const at = planeOf(await example(name), 0.3);
  expect(at(68, 4.2)).toBe(1);
  expect(Math.abs(at(52, 4.2))).toBeLessThan(0.02);
});

test('hmbc shows the long-range pair alone', async () => {
  const at = planeOf(await example('hmbc'), 0.3);
  expect(at(68, 3.7)).toBe(1);
  expect(at(68, 4.2, 0.2)).toBeLessThan(0.02);
});

test('inept gives carbon the polarisation of a proton', async () =>
  expect((await example('inept')).fidReal.values[0]).toBeCloseTo(1, 6));

test('dept edits by the number of protons', async () => {
  const variables = await example('dept');
  const heights = [70, 60, 50].map((shift) => series(variables, shift, 0.3));
  const expected = [1, 2, 3].flatMap((n) =>
    [1, 2, 3].map((k) => n * Math.sin((k * Math.PI) / 4) * Math.cos((k * Math.PI) / 4) ** (n - 1)),
  );
  expect(apart(relative(heights.flat(), 1), expected)).toBeLessThan(0.01);
});

test('inversion-recovery gives T1', async () => {
  const expected = relative(
    [0.01, 0.35, 1.4, 8].map((time) => 1 - 2 * Math.exp(-time / 0.5)),
    -1,
  );
  expect(apart(relative(series(await example('inversion-recovery'), 1.8), -1), expected)).toBeLessThan(0.005);
});

test('cpmg gives T2', async () => {
  const expected = relative([2, 50, 100, 200].map((echoes) => Math.exp((-0.002 * echoes) / 0.3)));
  expect(apart(relative(series(await example('cpmg'), 2.3)), expected)).toBeLessThan(0.002);
});

test('dosy gives D', async () => {
  const expected = relative(
    [0.02, 0.1, 0.2, 0.3].map((G) => Math.exp(-2.3e-9 * (2.67522e8 * G * 0.002) ** 2 * (0.052 - 0.002 / 3))),
  );
  expect(apart(relative(series(await example('dosy'), 4.7)), expected)).toBeLessThan(0.002);
});

test('press inverts both lines of lactate', async () => {
  const variables = await example('press');
  for (const shift of [1.283, 1.337])
    expect(series(variables, shift, 0.01)[0]).toBeLessThan(-0.9 * peakOf(variables.spectrumReal.values));
});

test("the paper's doublet is unequal, and more so after long gradients", async () => {
  const { spectrumReal, spectrumImag, shift } = await example('meresi-figure-2');
  const magnitude = { values: spectrumReal.values.map((re, i) => Math.hypot(re, spectrumImag.values[i])) };
  const [broad, narrow] = [4.09, -4.09].map((centre) => series({ spectrumReal: magnitude, shift }, centre, 0.1));
  expect(broad[0] / narrow[0]).toBeLessThan(0.3);
  expect(broad[1] / narrow[1]).toBeLessThan((0.7 * broad[0]) / narrow[0]);
});
