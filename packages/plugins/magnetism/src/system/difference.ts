/** The change of a molecule in one step of a fit, as a molecule. */
import { tensorOf, vectorOf, type Coupling, type Tensor } from '@spindrift/core';
import { combination } from '../matrices.js';
import { numbersOf, type Molecule } from './molecule.js';

const minus = (a: Tensor, b: Tensor): Tensor => tensorOf((i, j) => a[i][j] - b[i][j]);

function changeOf(to: Coupling, from: Coupling): Coupling | undefined {
  if (to.form !== from.form || String(to.sites) !== String(from.sites)) return undefined;
  if ('tensor' in to && 'tensor' in from) return { ...to, tensor: minus(to.tensor, from.tensor) };
  if ('vector' in to && 'vector' in from) return { ...to, vector: vectorOf((i) => to.vector[i] - from.vector[i]) };
  if (!('matrix' in to && 'matrix' in from)) return undefined;
  return {
    ...to,
    matrix: combination([
      [1, to.matrix],
      [-1, from.matrix],
    ]),
  };
}

/** `numbers` are those of all its couplings and g-tensors. Nothing if the two differ in more than numbers. */
export function differenceOf(to: Molecule, from: Molecule): { molecule: Molecule; numbers: number[] } | undefined {
  if (String(to.spins) !== String(from.spins) || to.couplings.length !== from.couplings.length) return undefined;
  const changes = to.couplings.flatMap((coupling, i) => changeOf(coupling, from.couplings[i]) ?? []);
  if (changes.length < to.couplings.length) return undefined;
  const g = to.g.map((tensor, site) => minus(tensor, from.g[site]));
  const numbers = changes.map(numbersOf);
  const couplings = changes.filter((_, i) => numbers[i].some((value) => value !== 0));
  return { molecule: { ...from, couplings, g }, numbers: [...numbers.flat(), ...g.flat(2)] };
}

export const changesG = ({ g }: Molecule): boolean => g.flat(2).some((value) => value !== 0);

/** c with a = c·b, if there is one. */
export function ratioOf(a: readonly number[], b: readonly number[]): number | undefined {
  const product = (x: readonly number[], y: readonly number[]): number =>
    x.reduce((sum, value, i) => sum + value * y[i], 0);
  const ratio = product(a, b) / product(b, b);
  const rest = a.reduce((sum, value, i) => sum + (value - ratio * b[i]) ** 2, 0);
  return rest <= 1e-14 * product(a, a) ? ratio : undefined;
}
