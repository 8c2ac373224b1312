/** The gradient of an energy with given active densities, through the response of orbitals and occupations. */
import {
  addMultiple,
  gmres,
  multiple,
  realMatrix,
  realMatrixOf,
  withWorkspace,
  type DenseMatrix,
  type LinearAlgebra,
} from '@spindrift/numerics';
import { toAtoms, turnedOrbitals } from './active.js';
import type { Model } from './model.js';
import { contract } from './nddo/contraction.js';
import { meanField, meanFieldIn } from './nddo/mean-field.js';
import { isFilled } from './occupations.js';
import { blocksOf, responseOf, type Blocks } from './response.js';
import { Unconverged } from './scf.js';
import type { SpinFree } from './spin-free.js';
import type { StateDensities } from './state-densities.js';

const TOLERANCE = 1e-8;

/** ∂E/∂c_μi for the active orbitals. */
function activeSlopes(solution: SpinFree, densities: StateDensities, { xi }: Model, la: LinearAlgebra): DenseMatrix {
  const { integrals, folded } = solution;
  const [{ size, first, second }, { data: c, columns: n }] = [integrals, folded.orbitals];
  const fock = la.multiply(realMatrix(size, size, folded.coreFock), folded.orbitals);
  const slopes = la.multiply(fock, realMatrix(n, n, multiple(2, densities.oneBody)));
  const fields = la.multiply(realMatrix(n * n, n * n, densities.twoBody), folded.potentials).data;
  for (let i = 0, at = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      for (let m = 0; m < first.length; m++, at++) {
        slopes.data[first[m] * n + i] += 2 * fields[at] * c[second[m] * n + j];
        if (first[m] !== second[m]) slopes.data[second[m] * n + i] += 2 * fields[at] * c[first[m] * n + j];
      }
    }
  }
  const turned = turnedOrbitals(integrals, folded.orbitals, xi);
  densities.spin.forEach((rho, axis) => {
    const odd = realMatrixOf(n, n, (j, i) => rho[i * n + j] - rho[j * n + i]);
    addMultiple(slopes.data, 1, la.multiply(turned[axis], odd).data);
  });
  return slopes;
}

/** Solves Z = source + R[G[Z]], and gives it in the atomic basis. */
function solveZ({ integrals, field }: SpinFree, model: Model, blocks: Blocks, source: Float64Array): Float64Array {
  const respond = responseOf(field, model, blocks);
  const { solution, residual } = withWorkspace((workspace) => {
    const fieldOf = meanFieldIn(workspace, integrals);
    const apply = (z: Float64Array): Float64Array => addMultiple(z.slice(), -1, respond(fieldOf(blocks.toAtoms(z))));
    return gmres(apply, source, { residual: TOLERANCE, mostSteps: 200 });
  });
  if (!(residual < 100 * TOLERANCE))
    throw new Unconverged('the response of the orbitals did not converge: the SCF is close to an instability');
  return blocks.toAtoms(solution);
}

/** As [atom, axis], in eV/bohr. */
export function gradientOf(
  solution: SpinFree,
  densities: StateDensities,
  model: Model,
  la: LinearAlgebra,
): Float64Array {
  const [{ integrals, field, folded }, { weight }, { core, active }] = [solution, densities, model];
  const [{ energies, orbitals }, n] = [field, active.orbitals];
  const activeDensity = toAtoms(folded.orbitals, densities.oneBody, la);

  // Y_pq = ∂E/∂X_pq for δc_q = Σ c_p X_pq.
  const [blocks, top] = [blocksOf(field, model, la), core + n];
  const ofCore = blocks.fromAtoms(addMultiple(meanField(integrals, activeDensity), weight, folded.coreFock));
  const ofActive = la.multiply(orbitals, activeSlopes(solution, densities, model, la), { a: 'transpose' }).data;
  const slope = (p: number, q: number): number =>
    q < core ? 4 * ofCore[(p - core) * top + q] : q < top ? ofActive[p * n + q - core] : 0;
  // A complete CI is invariant among its orbitals. A filled active space is that of the SCF, and so stationary.
  const source = blocks.blockOf((p, q) =>
    (p < top && q >= core) || isFilled(active) ? 0 : (slope(p, q) - slope(q, p)) / (2 * (energies[q] - energies[p])),
  );
  const z = solveZ(solution, model, blocks, source);

  const { charges, coreDensity } = folded;
  const weighted = la.multiply(realMatrix(n * n, n * n, densities.twoBody), charges);
  return contract(integrals, {
    weight,
    oneBody: addMultiple(addMultiple(z.slice(), 1, activeDensity), weight, coreDensity),
    meanFields: [
      [coreDensity, addMultiple(activeDensity, weight / 2, coreDensity)],
      [z, field.density],
    ],
    products: la.multiply(charges, weighted, { a: 'transpose' }).data,
  });
}
