import {
  inMolecule,
  JobError,
  tensorOf,
  vectorOf,
  type Coupling,
  type JobPath,
  type Orientation,
  type Tensor,
} from '@spindrift/core';
import { embeddedLinearAlgebra } from '@spindrift/numerics';
import { ownStates } from '../lines/subspace.js';
import { stateCount, type Block } from '../model.js';
import type { MoleculeKeys } from '../schema.js';

/** Σ p_k |k⟩⟨k| over the eigenstates of the electronic H₀. */
function zeroFieldDensity(block: Block, values: number[]): Coupling {
  const { vectors } = ownStates(block, block.electrons);
  const weighted = { ...vectors, data: vectors.data.map((x, at) => x * values[(at >> 1) % values.length]) };
  const matrix = embeddedLinearAlgebra.multiply(weighted, vectors, { b: 'adjoint' });
  return { kind: 'populations', form: 'operator', sites: block.electrons, rank: values.length, matrix };
}

/** S, T₊, T₀, T₋ along n, from the projectors ¼ − S₁·S₂, ¼ + S₁ₙS₂ₙ ± Sₙ/2 and ¼ + S₁·S₂ − 2S₁ₙS₂ₙ. */
function pairDensity([singlet, plus, zero, minus]: readonly number[], [a, b]: readonly number[]): Coupling[][] {
  const axes = [0, 1, 2];
  const product = (tensor: Tensor): Coupling[] => [{ kind: 'populations', form: 'bilinear', sites: [a, b], tensor }];
  return [
    product(tensorOf((i, j) => (i === j ? zero - singlet : 0))),
    ...axes.flatMap((p) =>
      axes.map((q) => product(tensorOf((i, j) => (i === p && j === q ? plus + minus - 2 * zero : 0)))),
    ),
    ...axes.map((p) =>
      [a, b].map((site): Coupling => ({
        kind: 'populations',
        form: 'linear',
        sites: [site],
        vector: vectorOf((i) => (i === p ? (plus - minus) / 2 : 0)),
      })),
    ),
  ];
}

/** Constants are left out of a density, since only differences of populations count. */
export function populationsOf({ populations, terms }: MoleculeKeys, block: Block, path: JobPath): Block['populations'] {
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
  if (basis === 'eigen') return { ascending: values };
  if (basis === 'coupled') return { density: pairDensity(values, block.electrons) };
  if (basis === 'zero-field') return { density: [[zeroFieldDensity(block, values)]] };
  // |T_i⟩⟨T_i| = 1 − S_i², along the axes of the zero-field term.
  const frame = terms?.find(({ definition }) => definition.kind === 'zero-field')?.keys.frame as
    Orientation | undefined;
  const tensor = inMolecule(
    tensorOf((i, j) => (i === j ? -values[i] : 0)),
    frame ?? [0, 0, 0],
  );
  return { density: [[{ kind: 'populations', form: 'quadratic', sites: [block.electrons[0]], tensor }]] };
}
