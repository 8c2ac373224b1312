/** The terms that act on an orbital moment. */
import {
  applied,
  couplingMatrix,
  defineTerm,
  JobError,
  spinRotation,
  stevensCoefficients,
  stevensOperator,
  tensorOf,
  termKeys,
  transformed,
  transposed,
  type CouplingForm,
  type TermKind,
} from '@spindrift/core';
import { complexMatrix, embeddedLinearAlgebra, type DenseMatrix } from '@spindrift/numerics';
import { z } from 'zod';
import type { Ion } from './table.js';

/** One entry of `spins`, or one copy of it: a spin, with its orbital moment if it has one. */
export interface Centre {
  /** Its sites in the system. */
  readonly spin: number;
  readonly orbital?: number;
  /** σ in the spin-orbit and crystal-field terms. */
  readonly reduction: number;
  readonly ion?: Ion;
}

export type SiteLookup = Parameters<TermKind['couplings']>[1];

/** `centres` has the indices of the spins' sites. */
export interface IonLookup extends SiteLookup {
  readonly centres: readonly Centre[];
}

const LARGEST_MOMENTUM = 50;

function addScaled(total: DenseMatrix, { data }: DenseMatrix, factor: number): void {
  for (let i = 0; i < data.length; i++) total.data[i] += factor * data[i];
}

/** Up to Ho(III). */
const LARGEST_KEPT = 8;
const operators = new Map<string, DenseMatrix>();

/** The jobs of a fit share their operators, and only add them up. */
function keptOperator(momentum: number, k: number, q: number): DenseMatrix {
  const key = `${momentum} ${k} ${q}`;
  const operator = operators.get(key) ?? stevensOperator(momentum, k, q);
  if (momentum <= LARGEST_KEPT) operators.set(key, operator);
  return operator;
}

function refuseLarge(momentum: number): void {
  if (momentum > LARGEST_MOMENTUM) throw new JobError(['site'], `this term takes spins up to ${LARGEST_MOMENTUM}`);
}

/** Σ_j λ_j (σ L·S)^j */
export function spinOrbitCouplings(
  { spin, orbital, reduction }: Centre,
  lambda: readonly number[],
  spins: readonly number[],
): CouplingForm[] {
  if (orbital === undefined || lambda.length === 0) return [];
  const product = (factor: number): CouplingForm => ({
    form: 'bilinear',
    sites: [orbital, spin],
    tensor: tensorOf((i, j) => (i === j ? factor * reduction : 0)),
  });
  if (lambda.length === 1) return [product(lambda[0])];
  if ((2 * spins[orbital] + 1) * (2 * spins[spin] + 1) > 400)
    throw new JobError(['lambda'], 'higher orders take a site of at most 400 states');
  const first = couplingMatrix(product(1), spins, [0, 0, 0]);
  const matrix = complexMatrix(first.rows, first.rows);
  let power = first;
  for (const value of lambda.slice(1)) addScaled(matrix, (power = embeddedLinearAlgebra.multiply(power, first)), value);
  return [product(lambda[0]), { form: 'operator', sites: [orbital, spin], rank: 0, matrix }];
}

export const spinOrbit = defineTerm({
  kind: 'spin-orbit',
  summary: "Σ_j λ_j (σ L·S)^j, in place of the ion's own",
  keys: (words) => ({
    site: termKeys.site,
    lambda: z.array(words.scalar('energy')).min(1).max(6).describe('λ₁, λ₂, …'),
  }),
  couplings({ site, lambda }, system) {
    const { centres, sites } = system as IonLookup;
    const chosen = system.select(site).map((index) => centres[index]);
    if (chosen.every(({ orbital }) => orbital === undefined))
      throw new JobError(
        ['site'],
        'spin-orbit coupling needs a site with an orbital moment; give it "orbital", or an ion that has one',
      );
    const spins = sites.map(({ spin }) => spin);
    return chosen.flatMap((centre) => spinOrbitCouplings(centre, lambda, spins));
  },
});

export const staticField = defineTerm({
  kind: 'static-field',
  summary: 'The Zeeman energy of all spins and orbital moments in a field that is fixed in the molecule',
  keys: (words) => ({ B: words.vector('field') }),
  couplings: ({ B }, { sites }) =>
    sites.map(({ zeeman }, site) => ({ form: 'linear', sites: [site], vector: applied(transposed(zeeman), B) })),
});

export const crystalField = defineTerm({
  kind: 'crystal-field',
  summary: 'Σ σ^k θ_k B_k^q O_k^q, on L if the site has one, and else on its spin',
  keys: (words) => ({
    site: termKeys.site,
    B: z.record(z.string(), words.scalar('energy')).describe('Coefficients by "k,q", as in {"2,0": "300 cm-1"}'),
    operatorFactors: z.boolean().default(true).describe("Multiplies by the ion's θ_k"),
    cubic: z.boolean().default(false).describe('Sets B₄⁴ = 5·B₄⁰ and B₆⁴ = −21·B₆⁰'),
    frame: words.frame(),
  }),
  couplings({ site, B, operatorFactors, cubic, frame }, system) {
    const given = stevensCoefficients(B);
    const tied = given
      .filter(({ k, q }) => k > 2 && q === 0)
      .map(({ k, value }) => ({ k, q: 4, value: (k === 4 ? 5 : -21) * value }));
    const entries = cubic ? [...given.filter(({ q }) => q !== 4), ...tied] : given;
    const targets = system.select(site).map((index) => {
      const { spin, orbital, reduction, ion } = (system as IonLookup).centres[index];
      const momentum = system.sites[orbital ?? spin].spin;
      refuseLarge(momentum);
      const theta = (k: number): number => (k > 2 * momentum ? 0 : operatorFactors && ion ? ion.theta[k / 2 - 1] : 1);
      return { on: orbital ?? spin, momentum, theta, sigma: orbital === undefined ? 1 : reduction };
    });
    for (const { k, q } of given) {
      if (targets.some(({ theta }) => theta(k) !== 0)) continue;
      const { momentum } = targets[0];
      const where = k > 2 * momentum ? `on an angular momentum of ${momentum}, since k > 2J` : 'in a d shell';
      throw new JobError(['B', `${k},${q}`], `an operator of rank ${k} vanishes ${where}; leave it out`);
    }
    return targets.flatMap(({ on, momentum, theta, sigma }): CouplingForm[] => {
      const present = entries.filter(({ k }) => theta(k) !== 0);
      if (present.length === 0) return [];
      const own = complexMatrix(2 * momentum + 1, 2 * momentum + 1);
      for (const { k, q, value } of present)
        addScaled(own, keptOperator(momentum, k, q), sigma ** k * theta(k) * value);
      const matrix = frame.some((angle) => angle !== 0) ? transformed(own, spinRotation(momentum, frame)) : own;
      return [{ form: 'operator', sites: [on], rank: Math.max(...present.map(({ k }) => k)), matrix }];
    });
  },
});
