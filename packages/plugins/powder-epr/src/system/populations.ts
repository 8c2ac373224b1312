import { inMolecule, JobError, tensorOf, type Coupling, type JobPath, type Orientation } from '@spindrift/core';
import { Hamiltonian, zeemanBasis } from '@spindrift/core';
import { embeddedLinearAlgebra, sparseToDense } from '@spindrift/numerics';
import { stateCount, type Block, type Populations } from '../model.js';
import type { MoleculeKeys } from '../schema.js';

/** Σ p_k |k⟩⟨k| over the eigenstates of the electronic H₀. */
function zeroFieldDensity({ spins, electrons, couplings }: Block, values: number[]): Coupling {
  const own = couplings
    .filter(({ sites }) => sites.every((site) => electrons.includes(site)))
    .map((coupling) => ({ ...coupling, sites: coupling.sites.map((site) => electrons.indexOf(site)) }) as Coupling);
  const hamiltonian = new Hamiltonian(
    electrons.map((site) => spins[site]),
    own,
  );
  const { vectors } = embeddedLinearAlgebra.eigenHermitian(
    sparseToDense(hamiltonian.matrix(zeemanBasis(hamiltonian.spins))),
  );
  const n = values.length;
  const stride = vectors.complex ? 2 : 1;
  const data = Float64Array.from({ length: 2 * n * n }, (_, at) =>
    at % 2 < stride ? vectors.data[stride * (at >> 1) + (at % 2)] : 0,
  );
  const states = { ...vectors, complex: true, data };
  const weighted = { ...states, data: data.map((x, at) => x * values[(at >> 1) % n]) };
  const matrix = embeddedLinearAlgebra.multiply(weighted, states, { b: 'adjoint' });
  return { kind: 'populations', form: 'operator', sites: electrons, rank: n, matrix };
}

/** Constants are left out of a density, since only differences of populations count. */
export function populationsOf(
  { populations, terms }: MoleculeKeys,
  block: Block,
  path: JobPath,
): Populations | undefined {
  if (!populations) return undefined;
  const { basis } = populations;
  const spins = block.electrons.map((site) => block.spins[site]);
  if (basis === 'xyz' && spins.join() !== '1')
    throw new JobError([...path, 'basis'], 'xyz needs one electron spin of 1');
  if (basis === 'coupled' && spins.join() !== '0.5,0.5')
    throw new JobError([...path, 'basis'], 'coupled needs two electron spins of 1/2');
  const total = populations.values.reduce((sum, value) => sum + value, 0);
  if (populations.values.length !== stateCount(spins) || total === 0)
    throw new JobError(
      [...path, 'values'],
      `expected ${stateCount(spins)} values, one for each electronic state, and not all 0`,
    );
  const values = populations.values.map((value) => value / total);
  if (basis === 'eigen' || basis === 'coupled') return { basis, values };
  if (basis === 'zero-field') return { basis: 'operator', density: [zeroFieldDensity(block, values)] };
  // |T_i⟩⟨T_i| = 1 − S_i², along the axes of the zero-field term.
  const frame = terms?.find(({ definition }) => definition.kind === 'zero-field')?.keys.frame as
    Orientation | undefined;
  const tensor = inMolecule(
    tensorOf((i, j) => (i === j ? -values[i] : 0)),
    frame ?? [0, 0, 0],
  );
  return {
    basis: 'operator',
    density: [{ kind: 'populations', form: 'quadratic', sites: [block.electrons[0]], tensor }],
  };
}
