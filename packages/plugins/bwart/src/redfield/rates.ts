import { defineKernel } from '@spindrift/core';
import { overlap } from '@spindrift/redfield';
import { commutator, inBasis } from '../matrices.js';
import type { SpinVector } from '../operators.js';
import { changeOf, domainsOf, overDomains, overPowder, type Context, type Sample } from './domains.js';
import { liouvillianOf, relaxationOf, type Domain } from './relaxation.js';

interface RatesUnit {
  readonly domain: Domain;
  readonly field: number;
  readonly spins: readonly SpinVector[];
}

/** `r2` of each spin, then `crossRelaxation` by rows. R is never formed: (A, R·B) = Σ ([Q, A], [Q̃, B]). */
export const directRates = defineKernel<RatesUnit, Float64Array>({
  cpu({ domain, field, spins }) {
    const { vectors, terms } = relaxationOf(domain, field);
    const count = spins.length;
    const turned = spins.map((spin) => spin.map((component) => inBasis(component, vectors)));
    // A spin 0 has no rates, and gets zeros.
    const norms = spins.map(([, , z]) => overlap(z, z) || 1);
    const rates = new Float64Array(count * (count + 1));
    for (const { plain, filtered } of terms) {
      const [left, right] = [plain, filtered].map((q) =>
        turned.map((spin) => spin.map((component) => commutator(q, component))),
      );
      left.forEach(([x, y, z], i) => {
        rates[i] += (overlap(x, right[i][0]) + overlap(y, right[i][1])) / (2 * norms[i]);
        right.forEach((other, j) => (rates[count * (i + 1) + j] += overlap(z, other[2]) / norms[i]));
      });
    }
    return rates;
  },
});

export function averageRates(
  sample: Sample,
  field: number,
  spins: readonly SpinVector[],
  tilts: number | undefined,
  context: Context,
): Promise<{ value: Float64Array; tilts: number }> {
  // The slowest spin must converge too, so each rate is judged against its own row's diagonal.
  const relative = (rates: Float64Array, to: Float64Array): Float64Array =>
    rates.map(
      (rate, k) =>
        rate / (to[k < spins.length ? k : spins.length + (Math.floor(k / spins.length) - 1) * (spins.length + 1)] || 1),
    );
  const judge = {
    tolerance: 1e-4,
    change: (before: Float64Array, after: Float64Array) => changeOf(relative(before, after), relative(after, after)),
  };
  return overPowder(
    sample,
    tilts,
    (each) => overDomains(directRates, domainsOf(sample, each), { field, spins }, context),
    judge,
    context,
  );
}

/** The real parts of the eigenvalues of iH̄^× + R, ascending. */
export async function decayRates(domain: Domain, field: number): Promise<Float64Array> {
  const { EigenvalueDecomposition, Matrix } = await import('ml-matrix');
  const { data, rows } = liouvillianOf(relaxationOf(domain, field));
  const rates = Float64Array.from(new EigenvalueDecomposition(Matrix.from1DArray(rows, rows, data)).realEigenvalues);
  // The trace is conserved exactly.
  rates[rates.reduce((best, rate, i) => (Math.abs(rate) < Math.abs(rates[best]) ? i : best), 0)] = 0;
  return rates.sort();
}
