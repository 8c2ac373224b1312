/** Restricted Hartree–Fock, for closed shells and for open shells of high spin. */
import { selfConsistent } from '@spindrift/fermions';
import type { Molecule } from '@spindrift/molecules';
import {
  addMultiple,
  identityMatrix,
  inner,
  largest,
  multiple,
  range,
  realMatrix,
  realMatrixOf,
} from '@spindrift/numerics';
import { entry, plus, rowsFrom, square, transposed, type Matrix, type Spectrum } from './algebra.js';
import { atomsOf, type Shell } from './gaussians/basis.js';
import { moleculeHamiltonian, type Hamiltonian } from './hamiltonian.js';

/** The energy with a frozen core is linear in this error. */
const CONVERGED = 1e-8;
const ATTEMPTS = [
  { damped: 0, most: 60, shift: 0 },
  { damped: 15, most: 150, shift: 0.3 },
  { damped: 100, most: 400, shift: 1.5 },
];
/** The orbitals in each shell of an atom, in the order in which they fill. */
const SHELLS = [1, 1, 3, 1, 3, 1, 5, 3, 1, 5, 3, 1, 7, 5, 3, 1, 7, 5, 3];

export interface Scf {
  readonly energy: number;
  /** The canonical doubly occupied orbitals. */
  readonly closed: Spectrum;
  readonly open: Matrix;
  readonly virtual: Matrix;
  /** The mean of those of the two spins. */
  readonly fock: Matrix;
  readonly density: Matrix;
}

/** The sum of the spherical densities of the neutral atoms, over the basis functions. */
export function atomicDensities(molecule: Molecule, shells: readonly Shell[], { tools }: Hamiltonian): Matrix {
  const { algebra } = tools;
  const ofAtom = (atom: number): Matrix => {
    const own = shells.filter((shell) => shell.atom === atom).map((shell) => ({ ...shell, atom: 0 }));
    const hamiltonian = moleculeHamiltonian([molecule[atom]], own, tools);
    const { size, oneBody, basis } = hamiltonian;
    let left = molecule[atom].charge;
    const occupations = SHELLS.flatMap((count) => {
      const taken = Math.min(left, 2 * count);
      left -= taken;
      return range(count).map(() => taken / count);
    });
    const occupied = realMatrixOf(size, size, (i, j) => (i === j ? (occupations[i] ?? 0) : 0));
    let density = realMatrix(size, size);
    for (let cycle = 0; cycle < 10; cycle++) {
      const { rows } = algebra.eigen(plus(oneBody, 1, hamiltonian.meanField(density)));
      density = plus(density, cycle ? 0.6 : 1, plus(algebra.expanded(rows, occupied), -1, density));
    }
    return algebra.expanded(basis, density);
  };
  const known = new Map<number, Matrix>();
  for (const [atom, { charge }] of molecule.entries()) if (!known.has(charge)) known.set(charge, ofAtom(atom));
  const atoms = atomsOf(shells);
  const firsts = atoms.map((atom) => atoms.indexOf(atom));
  return realMatrixOf(atoms.length, atoms.length, (i, j) =>
    atoms[i] === atoms[j] ? entry(known.get(molecule[atoms[i]].charge)!, i - firsts[i], j - firsts[j]) : 0,
  );
}

/** For orbitals in any order: none filled, all filled evenly, and those of lowest energy in that even field. */
export function blindDensities(hamiltonian: Hamiltonian, electrons: number): Matrix[] {
  const { size, oneBody } = hamiltonian;
  const even = square(multiple(electrons / size, identityMatrix(size, false).data));
  const fock = plus(oneBody, 1, hamiltonian.meanField(even));
  const order = range(size).sort((a, b) => entry(fock, a, a) - entry(fock, b, b));
  const filled = (place: (i: number) => number): Matrix =>
    realMatrixOf(size, size, (i, j) => (i === j ? Math.max(0, Math.min(2, electrons - 2 * place(i))) : 0));
  return [even, filled((i) => order.indexOf(i)), filled((i) => i), realMatrix(size, size)];
}

/** The lowest solution from some starting densities; none if none converges. */
export function solveScf(
  hamiltonian: Hamiltonian,
  pairs: number,
  unpaired: number,
  starts: readonly Matrix[],
): Scf | undefined {
  const { oneBody, constant, tools } = hamiltonian;
  const { algebra } = tools;
  const cycle = (input: Float64Array, { shift }: { shift: number }) => {
    const { rows } = algebra.eigen(square(input));
    const [closed, open, virtual] = [
      rowsFrom(rows, 0, pairs),
      rowsFrom(rows, pairs, pairs + unpaired),
      rowsFrom(rows, pairs + unpaired),
    ];
    const [paired, single] = [algebra.outer(closed, closed), algebra.outer(open, open)];
    const density = plus(single, 2, paired);
    const fock = plus(oneBody, 1, hamiltonian.meanField(density));
    let energy = constant + (inner(density.data, oneBody.data) + inner(density.data, fock.data)) / 2;
    let effective = fock;
    if (unpaired > 0) {
      // Roothaan's operator: that of β between closed and open orbitals, and that of α between open and virtual ones.
      const { exchange } = hamiltonian.fields(single);
      energy -= inner(single.data, exchange.data) / 4;
      const coupling = algebra.times(
        algebra.times(single, exchange),
        plus(paired, -1, algebra.outer(virtual, virtual)),
      );
      effective = plus(fock, 0.5, plus(coupling, 1, transposed(coupling)));
    }
    const product = algebra.times(effective, density);
    const residual = plus(product, -1, transposed(product)).data;
    return {
      next: addMultiple(effective.data.slice(), -shift / 2, density.data),
      residual,
      isConverged: largest(residual) < CONVERGED,
      state: () => ({ energy, closed: algebra.eigenWithin(closed, fock), open, virtual, fock, density }),
    };
  };
  let best: Scf | undefined;
  for (const start of starts) {
    const found = selfConsistent(plus(oneBody, 1, hamiltonian.meanField(start)).data, cycle, ATTEMPTS, algebra.la)?.();
    if (found && (!best || found.energy < best.energy - 1e-9)) best = found;
  }
  return best;
}
