/** The reduced elements of tensors that depend on the shape, by quadrature on the grid of the wavefunctions. */
import { JobError } from '@spindrift/core';
import { asComplex, fromRows, largest, range, realMatrix, realMatrixOf, type LinearAlgebra } from '@spindrift/numerics';
import { isTriangle, minusOneTo } from '@spindrift/rotor';
import type { Source } from '../couplings/sources.js';
import type { Couplings, Relabelled } from '../couplings/symmetrise.js';
import { bisectorFrame, valenceOf } from '../geometry.js';
import { remembered } from '../matrices.js';
import { ranksOf, type Molecule, type Permutation } from '../molecule.js';
import { bodyFactor, sphericalWeights } from '../spherical.js';
import type { Converged } from './converge.js';
import { legendreTable, shapesOf } from './grid.js';
import { positionsOf, type Masses, type Shape } from './jacobi.js';
import { onGrid, signedShare, type State } from './kernel.js';

/** Points at which no state has more probability than this are left out. */
const NEGLIGIBLE = 1e-12;

export function relabelledAt(shape: Shape, masses: Masses, group: readonly Permutation[]): Relabelled[] {
  const own = positionsOf(shape, masses);
  return group.map((p) => {
    const positions = p.map((site) => own[site]);
    return { positions, frame: bisectorFrame(positions), shape: valenceOf(positions) };
  });
}

/** A triatomic is its own mirror image, so nothing may join its plane to the normal, x. */
export function checkPlanar(sources: readonly Source[], relabelled: Relabelled): void {
  for (const source of sources) {
    const own = source.inBody(relabelled.shape);
    if (largest((own.length === 3 ? [0] : [1, 2, 3, 6]).map((at) => own[at])) > 1e-4 * largest(own))
      throw new JobError(
        source.path,
        'breaks the symmetry of the molecular plane; in the bisector frame x is its normal, so x, xy and xz vanish',
      );
  }
}

function addProduct(into: Float64Array, factor: number, a: Float64Array, b: Float64Array): void {
  for (let at = 0; at < into.length; at++) into[at] += factor * a[at] * b[at];
}

export function reducedElements(
  { grid, levels }: Converged,
  group: readonly Permutation[],
  couplings: Couplings,
  la: LinearAlgebra,
): Molecule['reduced'] {
  const tableOf = remembered((K: number, species: number) => legendreTable(grid, K, species < 0 ? undefined : species));
  const amplitudesOf = ({ coefficients, species = -1 }: State, K: number): Float64Array =>
    onGrid(coefficients[K], tableOf(K, species), la).data;
  const KsOf = ({ J, s }: State): number[] => range(s > 0 ? 0 : 1, J + 1);

  const points = remembered((): number[] => {
    const highest = new Float64Array(grid.r.points * grid.R.points * grid.angles);
    for (const state of levels.flatMap(({ states }) => states)) {
      for (const K of KsOf(state)) {
        const own = amplitudesOf(state, K);
        for (let at = 0; at < own.length; at++) highest[at] = Math.max(highest[at], own[at] ** 2);
      }
    }
    return range(highest.length).filter((at) => highest[at] > NEGLIGIBLE);
  });
  const amplitudes = remembered((level: number, partner: number, K: number) => {
    const own = amplitudesOf(levels[level].states[partner], K);
    return Float64Array.from(points(), (at) => own[at]);
  });
  const cartesian = remembered(() => {
    const shapes = shapesOf(grid);
    return points().map((at) => couplings.at(relabelledAt(shapes[at], grid.masses, group)));
  });
  /** As [operator][q][point] with q from 0. In the plane of the molecule these are real. */
  const spherical = remembered((rank: number, isVector: number) => {
    const operators = range(couplings.operators.length).filter(
      (k) => Number(ranksOf(couplings.operators[k].kind).length === 1) === isVector,
    );
    const weights = range(rank + 1).map((q) => sphericalWeights(isVector ? 3 : 9, rank, q).map(({ re }) => re));
    const all = cartesian();
    const rows = operators.map((k) =>
      Float64Array.from(
        weights.flatMap((own) => all.map((point) => own.reduce((sum, weight, at) => sum + weight * point[k][at], 0))),
      ),
    );
    return { operators, values: fromRows(rows, (rank + 1) * all.length) };
  });

  /** Of all tensors or all vectors, as [partner of the bra][partner of the ket][operator]. */
  const elements = remembered((rank: number, isVector: number, a: number, b: number) => {
    const { values } = spherical(rank, isVector);
    const count = points().length;
    return levels[a].states.map((bra, i) =>
      levels[b].states.map((ket, j) => {
        // The mirror plane makes the components q and −q give the same.
        const density = new Float64Array(values.columns);
        for (const q of range(rank + 1)) {
          for (let K = Math.max(-ket.J, -bra.J - q); K <= Math.min(ket.J, bra.J - q); K++) {
            if ((K === 0 && ket.s < 0) || (K + q === 0 && bra.s < 0)) continue;
            const factor =
              (q > 0 ? 2 : 1) *
              bodyFactor(bra.J, K + q, rank, ket.J, K) *
              signedShare(K + q, bra.s) *
              signedShare(K, ket.s);
            addProduct(
              density.subarray(q * count, (q + 1) * count),
              factor,
              amplitudes(a, i, Math.abs(K + q)),
              amplitudes(b, j, Math.abs(K)),
            );
          }
        }
        return la.multiply(values, realMatrix(density.length, 1, density)).data;
      }),
    );
  });

  return (operator, rank, a, b) => {
    const isVector = Number(couplings.operators[operator].kind === 'electric-dipole');
    const [bra, ket] = [levels[a], levels[b]];
    if (!isTriangle(bra.J, rank, ket.J) || Number(bra.parity !== ket.parity) !== isVector) return undefined;
    const place = spherical(rank, isVector).operators.indexOf(operator);
    const mirror = minusOneTo(bra.J - ket.J + rank + isVector);
    const entry = (i: number, j: number): number =>
      a <= b ? elements(rank, isVector, a, b)[i][j][place] : mirror * elements(rank, isVector, b, a)[j][i][place];
    return asComplex(realMatrixOf(bra.states.length, ket.states.length, entry));
  };
}
