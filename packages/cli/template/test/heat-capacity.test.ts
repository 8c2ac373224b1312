import { constants } from '@spindrift/core';
import { createEngine } from '@spindrift/scheduler';
import { expect, test } from 'vitest';
import solver from '../dist/index.js';

const { run } = createEngine({ plugins: [solver] });

test('a spin 1/2 gives the Schottky anomaly of two levels', async () => {
  const { variables } = await run({
    solver: '__name__',
    task: 'heat-capacity',
    system: { spins: [{ type: 'electron', g: 2 }] },
    experiment: { field: '0 1 4 9 T', temperature: '3 K' },
  });
  [0, 1, 4, 9].forEach((field, i) => {
    const x = (constants.bohrMagneton * field) / (constants.boltzmann * 3);
    expect(variables.heatCapacity.values[i]).toBeCloseTo((x / Math.cosh(x)) ** 2, 12);
  });
});
