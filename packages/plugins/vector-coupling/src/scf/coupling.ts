/** One operator for all shells of an l, whose eigenvectors they are once the energy is stationary. */
import { isOpen } from '../configuration.js';
import { applied, dot, type Atom, type Orbitals } from './energy.js';

const TURN = 1e-3;
const LARGEST_TURN = 0.2;

const combined = (a: Float64Array, x: number, b: Float64Array, y: number): Float64Array =>
  a.map((value, i) => x * value + y * b[i]);

/** Newton's step for P_A → P_A + θP_B, from dE/dθ; none if E does not depend on θ. */
function newtonTurn(atom: Atom, orbitals: Orbitals, a: number, b: number, slope: number): number | undefined {
  const at = (angle: number): number => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return atom.energy(
      orbitals
        .with(a, combined(orbitals[a], cos, orbitals[b], sin))
        .with(b, combined(orbitals[b], cos, orbitals[a], -sin)),
    );
  };
  const curvature = (at(TURN) + at(-TURN) - 2 * at(0)) / TURN ** 2;
  return Math.abs(curvature) < 1e-4 ? undefined : Math.max(-LARGEST_TURN, Math.min(LARGEST_TURN, -slope / curvature));
}

export interface Coupling {
  readonly matrix: Float64Array;
  /** The antisymmetric matrix of what should vanish. */
  readonly gradient: Float64Array;
}

export function couplingOf(atom: Atom, orbitals: Orbitals, l: number): Coupling {
  const { shells } = atom;
  const own = [...shells.keys()].filter((a) => shells[a].l === l).sort((a, b) => shells[a].n - shells[b].n);
  const focks = own.map((a) => atom.fock(a, orbitals));
  const vectors = own.map((a) => orbitals[a]);
  const images = focks.map((fock, i) => applied(fock, vectors[i]));
  const element = (i: number, j: number): number => dot(images[i], vectors[j]);

  const between = (i: number, j: number): number => {
    const [a, b] = [shells[own[i]], shells[own[j]]];
    const difference = a.electrons * element(i, j) - b.electrons * element(j, i);
    if (a.electrons !== b.electrons) return difference / (a.electrons - b.electrons);
    const turn = isOpen(a) ? newtonTurn(atom, orbitals, own[i], own[j], 2 * difference) : undefined;
    return turn === undefined ? (element(i, j) + element(j, i)) / 2 : turn * (element(i, i) - element(j, j));
  };
  const upper = own.map((_, i) => own.map((__, j) => (i < j ? between(i, j) : 0)));
  const occupied = (i: number, j: number): number => (i === j ? element(i, i) : upper[i][j] + upper[j][i]);

  // Among the virtual orbitals it is the operator of the outermost shell.
  const outer = focks[focks.length - 1];
  const n = vectors[0].length;
  const [matrix, gradient] = [outer.slice(), new Float64Array(n * n)];
  vectors.forEach((vector, i) => {
    const virtual = vectors.reduce((rest, other, j) => combined(rest, 1, other, -element(i, j)), images[i]);
    const wanted = vectors.reduce((sum, other, j) => combined(sum, 1, other, occupied(i, j)), virtual);
    const missing = combined(wanted, 1, applied(outer, vector), -1);
    const change = vectors.reduce((rest, other) => combined(rest, 1, other, -dot(missing, other) / 2), missing);
    const error = vectors.reduce((sum, other, j) => combined(sum, 1, other, upper[i][j]), virtual);
    for (let p = 0, at = 0; p < n; p++) {
      for (let q = 0; q < n; q++, at++) {
        matrix[at] += change[p] * vector[q] + vector[p] * change[q];
        gradient[at] += error[p] * vector[q] - vector[p] * error[q];
      }
    }
  });
  return { matrix, gradient };
}
