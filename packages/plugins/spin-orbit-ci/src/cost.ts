import type { Estimate } from '@spindrift/core';
import { binomial } from '@spindrift/fermions';
import { total } from '@spindrift/numerics';
import { componentCount, type Model } from './model.js';

/** Of one geometry. `keptBytes` outlive the SCF and the CI. */
export function costOf(model: Model): { bytes: number; keptBytes: number; resultBytes: number; operations: number } {
  const { electrons, orbitals } = model.active;
  const size = total(model.elements.map((own) => own.orbitals));
  const products = total(model.elements.map((own) => own.products));
  const components = componentCount(model);
  const spaces = model.spins.map(({ multiplicity, count, all }) => {
    const [alpha, beta] = [1, -1].map((sign) => binomial(orbitals, (electrons + sign * (multiplicity - 1)) / 2));
    return { dimension: alpha * beta, count, basis: Math.min(all, 8 * count + 24) };
  });
  const vectors = total(spaces.map(({ dimension, count }) => dimension * (count + 3)));
  const search = Math.max(...spaces.map(({ dimension, basis }) => dimension * basis));
  const keptBytes = 1e5 + 8 * (products * (products + 2 * orbitals ** 2) + 5 * size ** 2 + vectors);
  return {
    keptBytes,
    resultBytes: 24 * components ** 2 + 16 * size,
    bytes: keptBytes + 8 * (products ** 2 + 50 * size ** 2 + 4 * search + 4 * vectors + 16 * components ** 2),
    operations: 1e7 + 500 * size ** 3 + 30 * vectors * orbitals ** 4 + 40 * components ** 3,
  };
}

/** For so many geometries, of which `stored` keep their variables. */
export function estimateOf(model: Model, points = 1, stored = 1): Estimate {
  const { bytes, resultBytes, operations } = costOf(model);
  return {
    bytes: bytes + 3 * stored * resultBytes,
    operations: points * operations,
    advice: 'take fewer atoms, active orbitals, states or points',
  };
}
