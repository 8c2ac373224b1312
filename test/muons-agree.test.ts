// A muon's static polarisation is four times its spin's correlation function at infinite temperature.
import { run } from 'spindrift';
import { expect, test } from 'vitest';

const system = {
  spins: [
    { type: 'muon', position: '0 0 0 angstrom' },
    { type: '19F', position: '0.8 0.8 0.2 angstrom' },
    { type: '63Cu', position: '-0.9 -0.7 0.9 angstrom' },
  ],
  terms: [{ kind: 'dipolar' }, { kind: 'quadrupole', coupling: '1 MHz', eta: 0.4, frame: '10 40 0 deg' }],
};
const time = { from: '0 us', to: '4 us', points: 9 };

test('musr and trotter give one polarisation', async () => {
  const muon = await run({
    solver: 'musr',
    task: 'polarization',
    system,
    experiment: { time, crystal: { field: [1, 0, 0] } },
  });
  const spin = { axis: 'x', site: 0 };
  const { variables } = await run({
    solver: 'trotter',
    task: 'correlation',
    system,
    experiment: { time, a: spin, b: spin },
    options: { samples: 100 },
  });
  const { values, error } = variables.correlationReal;
  expect(Math.max(...error)).toBeLessThan(0.006);
  muon.variables.polarization.values.forEach((value, i) =>
    expect(Math.abs(value / 4 - values[i])).toBeLessThan(4 * error[i] + 1e-4),
  );
});
