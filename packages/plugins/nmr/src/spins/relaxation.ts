/**
 * R = Σ w·[Q†, [Q, ·]]: Redfield theory, random fields and exchange. With spherical tensors in place of the Cartesian
 * E_m every Q is real. The sum holds Q† with the same weight as Q, so R·ρ = Gρ + ρG − 2 Σ w·QρQᵀ with G = Σ w·QQᵀ.
 */
import { sparseSum, type SparseMatrix } from '@spindrift/numerics';
import type { ProductBasis, Product } from './basis.js';

/** The steps of u and v, and the factor, of each product in the five orthonormal spherical tensors u·T_q·v. */
const SPHERICAL = [
  [0, 0, 2 / Math.sqrt(6)],
  [1, -1, -0.5 / Math.sqrt(6)],
  [-1, 1, -0.5 / Math.sqrt(6)],
  ...[1, -1].flatMap((q) => [
    [q, 0, 0.5],
    [0, q, 0.5],
    [q, q, 0.5],
  ]),
];

interface Dissipator {
  readonly weight: number;
  readonly matrix: SparseMatrix;
  readonly transposed: SparseMatrix;
}

/** Q_kp for each mode k and change of orders p, with J_k(ω_p)/5. */
function redfieldTerms(basis: ProductBasis): { weight: number; products: Product[] }[] {
  const { nuclei, anisotropies, tumbling, gammas, field } = basis.molecule;
  return tumbling.flatMap((rate, mode) => {
    const parts = new Map<string, { weight: number; products: Product[] }>();
    for (const { sites, amplitudes } of anisotropies)
      for (const [first, second, factor] of SPHERICAL) {
        if (sites.length === 1 && second !== 0) continue;
        const steps = sites.map((site, i) => [site, i === 0 ? first : second] as const);
        const orders = gammas.map(() => 0);
        for (const [site, change] of steps) orders[nuclei[site].isotope] += change;
        const frequency = field * orders.reduce((sum, order, isotope) => sum + order * gammas[isotope], 0);
        const part = parts.get(orders.join()) ?? { weight: rate / (5 * (rate ** 2 + frequency ** 2)), products: [] };
        parts.set(orders.join(), part);
        part.products.push({ factor: factor * amplitudes[mode], steps });
      }
    return [...parts.values()];
  });
}

function dissipatorsOf(basis: ProductBasis): Dissipator[] {
  const { nuclei, exchanges } = basis.molecule;
  const fields = nuclei.flatMap(({ rates: [longitudinal, transverse] }, site) =>
    [1, 0, -1].map((change) => ({
      weight: change === 0 ? transverse - longitudinal / 2 : longitudinal / 4,
      products: [{ factor: 1, steps: [[site, change] as const] }],
    })),
  );
  return [
    ...[...redfieldTerms(basis), ...fields]
      .filter(({ weight }) => weight > 0)
      .map(({ weight, products }) => {
        const [matrix, transposed] = basis.operator(products);
        return { weight, matrix, transposed };
      }),
    // k·(ρ − PρP) = (k/2)·[P, [P, ρ]]
    ...exchanges.map(({ sites, strength }) => {
      const matrix = basis.swap(sites);
      return { weight: strength / 2, matrix, transposed: matrix };
    }),
  ];
}

/** Visits the entries (c, d) of row (a, b) of R, which is real and symmetric. An entry may come in several parts. */
export type RelaxationRow = (a: number, b: number, visit: (c: number, d: number, value: number) => void) => void;

export function relaxationOf(basis: ProductBasis): RelaxationRow {
  const dissipators = dissipatorsOf(basis);
  if (dissipators.length === 0) return () => undefined;
  const own = sparseSum(dissipators.map(({ weight, matrix, transposed }) => [weight, matrix, transposed]));
  return (a, b, visit) => {
    for (let i = own.rowStart[a]; i < own.rowStart[a + 1]; i++) visit(own.column[i], b, own.real[i]);
    for (let j = own.rowStart[b]; j < own.rowStart[b + 1]; j++) visit(a, own.column[j], own.real[j]);
    for (const { weight, matrix } of dissipators) {
      const { rowStart, column, real } = matrix;
      for (let i = rowStart[a]; i < rowStart[a + 1]; i++)
        for (let j = rowStart[b]; j < rowStart[b + 1]; j++)
          visit(column[i], column[j], -2 * weight * real[i] * real[j]);
    }
  };
}
