// Signals along a given path, against matrices that are built from the full Hamiltonian and exponentiated.
import {
  applied,
  JobValidator,
  Registry,
  rotation,
  spinRotation,
  spinSystem,
  transformed,
  kronecker,
  zeemanBasis,
} from '@spindrift/core';
import { complexMatrix, embeddedLinearAlgebra as algebra, matrixExponential, sparseToDense } from '@spindrift/numerics';
import mdEpr from '@spindrift/md-epr';
import { describe, expect, test } from 'vitest';
import { apart, engine, fidJob, RADICALS, recorded, signalOf } from './support.js';

const [FIELD, STEPS] = [0.34, 60];
const ANGLES = Array.from({ length: STEPS }, (_, i) => [0.3 * i, 1 + Math.sin(0.2 * i), Math.cos(0.5 * i)]);

function block({ rows, data }, row, column) {
  const n = rows / 2;
  const part = complexMatrix(n, n);
  for (let i = 0; i < n; i++)
    part.data.set(data.subarray(2 * ((row * n + i) * rows + column * n)).subarray(0, 2 * n), 2 * n * i);
  return part;
}

function referenceSignal(job, timeStep) {
  const { sites, hamiltonian } = spinSystem(
    new JobValidator(new Registry({ plugins: [mdEpr] })).validate(job).input.system,
  );
  const omega = (FIELD * sites[0].zeeman.reduce((sum, row, i) => sum + row[i], 0)) / 3;
  const basis = zeemanBasis(hamiltonian.spins);
  const n = basis.dimension / 2;
  let rho = complexMatrix(n, n);
  for (let i = 0; i < n; i++) rho.data[2 * i * (n + 1)] = 1;
  const [re, im] = [[1], [0]];
  for (const [alpha, beta, gamma] of ANGLES) {
    const inMolecule = sparseToDense(
      hamiltonian.matrix(basis, applied(rotation([-gamma, -beta, -alpha]), [0, 0, FIELD])),
    );
    const turn = hamiltonian.spins.map((spin) => spinRotation(spin, [alpha, beta, gamma])).reduce(kronecker);
    const H = transformed(inMolecule, turn);
    const [upper, lower] = [1, -1].map((sign) => {
      const own = (1 - sign) / 2;
      const [h, V] = [block(H, own, own), block(H, own, 1 - own)];
      for (let i = 0; i < n; i++) h.data[2 * i * (n + 1)] -= (sign * omega) / 2;
      if (!job.options.highField)
        algebra.multiply(V, V, { b: 'adjoint' }).data.forEach((x, i) => (h.data[i] += (sign * x) / omega));
      return matrixExponential(
        { ...h, data: h.data.map((_, i) => timeStep * (i % 2 ? -h.data[i - 1] : h.data[i + 1])) },
        algebra,
      );
    });
    rho = algebra.multiply(algebra.multiply(upper, rho), lower, { b: 'adjoint' });
    [re, im].forEach((part, k) =>
      part.push(Array.from({ length: n }, (_, i) => rho.data[2 * i * (n + 1) + k] / n).reduce((a, b) => a + b)),
    );
  }
  return [...re, ...im];
}

async function deviation(system, options, picoseconds = 500) {
  const time = { from: '0 ns', to: `${STEPS * picoseconds} ps`, points: STEPS + 1 };
  const job = fidJob(
    { ...system, motion: recorded(ANGLES, picoseconds) },
    { time, director: { tilt: '0 deg' } },
    options,
  );
  return apart(signalOf(await engine.run(job)), referenceSignal(job, 1e-12 * picoseconds));
}

describe.each(Object.keys(RADICALS))('%s', (name) => {
  // Spin 1 splits its small quadratic terms from the rotation.
  const split = ['14N', '14N with a quadrupole'].includes(name);
  test('at high field', async () =>
    expect(await deviation(RADICALS[name], { highField: true })).toBeLessThan(
      name === '14N with a quadrupole' ? 2e-4 : name.includes('quadrupole') ? 1e-7 : 1e-9,
    ));
  test('to second order', async () => expect(await deviation(RADICALS[name], {})).toBeLessThan(split ? 5e-4 : 1e-7));
  test('in single precision', async () =>
    expect(await deviation(RADICALS[name], { precision: 'single' })).toBeLessThan(split ? 5e-4 : 2e-5));
});

test('several nuclei multiply, at any angle of a step', async () => {
  const { spins, terms } = RADICALS['15N'];
  const system = {
    spins: [
      { name: 'e', type: 'electron', g: [2.02, 2.006, 2.002] },
      spins[1],
      { name: 'H', type: '1H', count: 2 },
      { name: 'V', type: '63Cu' },
    ],
    terms: [
      ...terms,
      { kind: 'hyperfine', between: ['H', 'e'], tensor: '-5 9 12 MHz' },
      { kind: 'hyperfine', between: ['e', 'V'], tensor: '3 4 12 MHz' },
    ],
  };
  expect(await deviation(system, { highField: true }, 3000)).toBeLessThan(1e-11);
});
