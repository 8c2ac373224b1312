import { defineSolver, defineTask, JobValidator, Registry, unitScale, zeemanBasis } from '@spindrift/core';
import { embeddedLinearAlgebra, sparseToDense } from '@spindrift/numerics';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { ionKeys, ionSystem } from '../src/index.js';
import { IONS } from '../src/table.js';

const task = defineTask({ input: (words) => z.strictObject({ system: z.strictObject(ionKeys(words)) }) });
const validator = new JobValidator(
  new Registry({
    plugins: [defineSolver({ name: 'probe', tasks: { task: { ...task, prepare() {}, estimate() {}, run() {} } } })],
  }),
);

/** In cm⁻¹, from the lowest. */
function levels(system, field = [0, 0, 0]) {
  const { hamiltonian } = ionSystem(validator.validate({ solver: 'probe', task: 'task', system }).input.system);
  const values = embeddedLinearAlgebra.eigenvaluesHermitian(
    sparseToDense(hamiltonian.matrix(zeemanBasis(hamiltonian.spins), field)),
  );
  return Array.from(values, (value) => (value - values[0]) / unitScale('cm-1', 'energy'));
}
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

test.each(IONS.filter(({ name }) => name.endsWith('(J)')))(
  '$name is the ground multiplet of its term',
  ({ name, spin }) => {
    const B = { '2,0': '3 cm-1', '2,-1': '1 cm-1', '4,3': '2 cm-1', ...(spin > 2.5 && { '6,0': '1 cm-1' }) };
    const terms = [
      { kind: 'crystal-field', site: 0, B, frame: '10 20 30 deg' },
      { kind: 'exchange', between: [0, 1], J: '0.7 cm-1' },
      { kind: 'dipolar' },
    ];
    const beside = (ion) => [
      { ion, position: '0 0 0 nm' },
      { ion: 'ee', position: '0.1 0.2 0.2 nm' },
    ];
    const multiplet = levels({ spins: beside(name), terms }, [0.3, 0, 0.4]);
    const strong = { kind: 'spin-orbit', lambda: [`${IONS.find((ion) => ion.name === name).g > 1 ? -1e7 : 1e7} cm-1`] };
    const term = levels({ spins: beside(name.replace('J)', 'LS)')), terms: [...terms, strong] }, [0.3, 0, 0.4]);
    expect(term.slice(0, multiplet.length)).toEqual(near(multiplet, 4));
  },
);

test('octahedral Co(II) has multiplets at σλ·[J(J + 1) − ¾]/2, and σ can be kept out', () => {
  const spins = [{ ion: 'co(ii)oh(W)' }];
  expect(levels({ spins }).filter((_, i) => i % 5 === 0)).toEqual(near([0, 1.5 * 257.25, 4 * 257.25], 6));
  expect(levels({ spins, reduceOnlyZeeman: true })[11]).toBeCloseTo(4 * 171.5, 6);
});

test('a positive cubic field is octahedral, and a d³ ion then has a singlet lowest', () => {
  const terms = [
    { kind: 'crystal-field', B: { '4,0': '1000 cm-1' }, cubic: true },
    { kind: 'spin-orbit', lambda: ['0 cm-1'] },
  ];
  const lowest = (ion) => levels({ spins: [{ ion }], terms }).filter((energy) => energy < 1e-6).length;
  expect(['Ti(III)FI', 'V(III)FI', 'Cr(III)FI', 'Cu(II)FI'].map(lowest)).toEqual([6, 9, 4, 4]);
});

test('higher orders of spin-orbit coupling are powers of L·S', () => {
  const energy = (x) => -684 * x - 177 * x * x;
  expect(levels({ spins: [{ ion: 'Tm(LS)' }] }).at(-1)).toBeCloseTo(energy(-1) - energy(5), 6);
});

test.each([
  [{ spins: [{ ion: 'Dy(III)' }] }, /spins.0.ion.*did you mean Dy\(/],
  [{ spins: [{ ion: 'Ee' }], terms: [{ kind: 'spin-orbit', lambda: ['1 K'] }] }, /terms.0.site.*orbital/],
  [{ spins: [{ ion: 'Ce(J)' }], terms: [{ kind: 'crystal-field', B: { '6,0': '1 K' } }] }, /B.6,0.*rank 6/],
  [{ spins: [{ type: '1H', orbital: 1 }] }, /orbital.*electrons/],
  [{ spins: [{ spin: 1 }] }, /type.*missing/],
])('refusal %#', (system, message) => expect(() => levels(system)).toThrow(message));

test.each([
  ['Ce(J)', [-2 / 35, 2 / 315, 0]],
  ['Nd(J)', [-7 / 1089, -136 / 467181, -1615 / 42513471]],
  ['Pm(J)', [14 / 1815, 952 / 2335905, 2584 / 42513471]],
  ['Sm(J)', [13 / 315, 26 / 10395, 0]],
  ['Dy(J)', [-2 / 315, -8 / 135135, 4 / 3864861]],
  ['Yb(J)', [2 / 63, -2 / 1155, 4 / 27027]],
  ['Er(LS)', [2 / 495, 2 / 16335, 10 / 891891]],
  ['Ni(II)FI', [2 / 105, 2 / 315, 0]],
])('θ of %s is that of Stevens (1952)', (name, wanted) => {
  const { theta } = IONS.find((ion) => ion.name === name);
  wanted.forEach((value, k) => expect(Math.abs(theta[k] - value)).toBeLessThanOrEqual(1e-12 * Math.abs(value)));
});
