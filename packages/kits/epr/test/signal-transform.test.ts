import { signalGrid, signalTransform } from '@spindrift/epr';
import { expect, test } from 'vitest';

test.each([
  [1, 0],
  [-1, 0],
  [1, Math.PI / 2],
])('a decaying oscillation is a Lorentzian, at slope %d and phase %d', (slope, phase) => {
  const detection = { from: 6, to: 14, slope, unit: 1, gaussian: 0, modulation: 0, harmonic: 0, phase, oneSided: true };
  const [timeStep, steps, offset, rate] = [0.1, 600, 1.5, 0.3];
  const signal = Float64Array.from({ length: 2 * steps + 2 }, (_, i) => {
    const t = timeStep * (i >> 1);
    return Math.exp(-0.1 * t) * (i % 2 ? Math.sin : Math.cos)(slope * offset * t);
  });
  const grid = signalGrid(detection, steps * timeStep);
  const samples = signalTransform(grid, { timeStep, steps, centre: 10, relaxation: rate - 0.1 })(signal);
  const axis = Float64Array.from({ length: 81 }, (_, i) => 6 + i / 10);
  grid.spectrum(samples, axis).forEach((value, i) => {
    const x = axis[i] - 10 - offset;
    expect(value).toBeCloseTo((rate * Math.cos(phase) + x * Math.sin(phase)) / (rate * rate + x * x) / Math.PI, 3);
  });
});
