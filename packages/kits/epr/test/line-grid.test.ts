import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exactSweep, LineGrid, sweepNodes } from '../src/index.js';

const PLAIN = { from: -5, to: 7, slope: 1, unit: 1, gaussian: 0, modulation: 0, harmonic: 0, phase: 0, oneSided: true };
const AXIS = Float64Array.from({ length: 49 }, (_, i) => -5 + i / 4);
const mean = (count, value) =>
  Array.from({ length: count }, (_, i) => value((i + 0.5) / count)).reduce((a, b) => a + b) / count;

/** Samples of 1/(width + i·slope·(x − centre)). */
function line(grid, width, centre) {
  const { slope } = grid.detection;
  const samples = new Float64Array(2 * grid.points);
  for (let i = 0; i < grid.points; i++) {
    const [re, im] = [width - slope * grid.offAxis, slope * (grid.start + i * grid.step - centre)];
    samples.set([re / (re * re + im * im), -im / (re * re + im * im)], 2 * i);
  }
  return grid.taper(samples);
}

function expectCurve(got, wanted, tolerance) {
  const peak = Math.max(...wanted.map(Math.abs));
  got.forEach((value, i) => expect(Math.abs(value - wanted[i]) / peak).toBeLessThan(tolerance));
}

test('broadening and modulation act on the unbounded line, also one that the axis cuts', () => {
  const number = (min, max) => fc.double({ min, max, noNaN: true });
  const settings = {
    gaussian: number(0, 1),
    modulation: number(0.01, 2),
    phase: number(-3, 3),
    harmonic: fc.constantFrom(1, 2),
    slope: fc.constantFrom(1, -1),
    oneSided: fc.boolean(),
  };
  const property = fc.property(fc.record(settings), number(-5.5, 7.5), (detection, centre) => {
    const { gaussian, modulation, phase, harmonic } = detection;
    const grid = new LineGrid({ ...PLAIN, ...detection }, 2048);
    const sigma = gaussian / Math.sqrt(8 * Math.LN2);
    const lorentzian = (x) =>
      (0.3 * Math.cos(phase) + (x - centre) * Math.sin(phase)) / (0.09 + (x - centre) ** 2) / Math.PI;
    const voigt = (x) =>
      mean(120, (t) => lorentzian(x + sigma * 14 * (t - 0.5)) * Math.exp(-98 * (t - 0.5) ** 2)) *
      (14 / Math.sqrt(2 * Math.PI));
    const lockIn = (x) =>
      mean(40, (t) => voigt(x + (modulation / 2) * Math.cos(Math.PI * t)) * Math.cos(harmonic * Math.PI * t));
    const wanted = AXIS.map((x) => harmonic * (4 / modulation) ** harmonic * lockIn(x));
    expectCurve(grid.spectrum(line(grid, 0.3, centre), AXIS), wanted, 1e-5);
  });
  fc.assert(property, { numRuns: 12 });
});

test('a line of no width becomes its Gaussian, of unit area', () => {
  const grid = new LineGrid({ ...PLAIN, gaussian: 0.5 }, 512);
  const wanted = AXIS.map((x) => 4 * Math.sqrt(Math.LN2 / Math.PI) * 2 ** (-16 * (x - 1.1) ** 2));
  expectCurve(grid.spectrum(line(grid, 0, 1.1), AXIS), wanted, 1e-6);
  expect(grid.area(line(grid, 0, 1.1))).toBeCloseTo(1, 6);
});

test('a grid tells when it does not resolve a line', () => {
  const share = (points) => {
    const grid = new LineGrid(PLAIN, points);
    const { aliasing, peak } = grid.render(line(grid, 0.005, 0.3));
    return aliasing / peak;
  };
  expect(share(512)).toBeGreaterThan(0.01);
  expect(share(16384)).toBeLessThan(1e-6);
});

test('nodes make a sweep exact when the line moves with the node', () => {
  const detection = { ...PLAIN, gaussian: 0.3 };
  const [coarse, grid] = [new LineGrid(detection, 512), new LineGrid(detection, 1024)];
  const nodes = sweepNodes(detection, 17);
  const sweep = exactSweep(
    grid,
    nodes,
    nodes.map((node, i) => line(i % 2 ? coarse : grid, 0.5, 1 + 0.02 * node)),
  );
  const wanted = grid.spectrum(line(grid, 0.5 / 0.98, 1 / 0.98), AXIS).map((value) => value / 0.98);
  expectCurve(grid.spectrum(sweep, AXIS), wanted, 1e-6);
});
