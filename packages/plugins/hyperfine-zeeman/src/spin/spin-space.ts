/** The nuclear spin functions by total spin I. Each multiplet is held by its member M = I, in the product basis. */
import { zeemanBasis } from '@spindrift/core';
import {
  addMultiple,
  asComplex,
  clebschGordan,
  embeddedLinearAlgebra as la,
  fromRows,
  raising,
  range,
  realMatrix,
  rowsOf,
  total,
  type DenseMatrix,
} from '@spindrift/numerics';
import { isTriangle } from '@spindrift/rotor';
import { remembered } from '../matrices.js';
import type { Nucleus, Permutation } from '../molecule.js';
import { wignerEckart } from '../spherical.js';

export interface SpinSpace {
  /** Those that occur, rising. */
  readonly totals: readonly number[];
  /** Among the multiplets of one total, complex, with the sign of the exchanges of fermions. */
  permuted(this: void, I: number, permutation: number): DenseMatrix;
  /** ⟨I′‖T‖I⟩ of 1, of one spin, or of [I_a ⊗ I_b]^rank; none if it vanishes. */
  reduced(this: void, bra: number, ket: number, rank: number, ...sites: number[]): DenseMatrix | undefined;
}

export function spinSpace(nuclei: readonly Nucleus[], group: readonly Permutation[]): SpinSpace {
  const spins = nuclei.map(({ spin }) => spin);
  const basis = zeemanBasis(spins);
  const labels = range(basis.dimension).map((index) => basis.label(index));
  const raised = spins.map((_, site) => labels.map((ms) => basis.indexOf(ms.with(site, ms[site] + 1))));

  /** The spherical component μ of one spin. */
  const applied = (site: number, mu: number, x: Float64Array): Float64Array => {
    const y = new Float64Array(x.length);
    labels.forEach((ms, from) => {
      const [to, factor] = [raised[site][from], raising(spins[site], ms[site]) * Math.SQRT1_2];
      if (mu === 0) y[from] = ms[site] * x[from];
      else if (ms[site] < spins[site] && mu > 0) y[to] = -factor * x[from];
      else if (ms[site] < spins[site]) y[from] = factor * x[to];
    });
    return y;
  };

  /** As rows: what the total raising operator annihilates. */
  const multiplets = remembered((I: number): DenseMatrix => {
    const states = range(labels.length)
      .filter((index) => total(labels[index]) === I)
      .map((index) => new Float64Array(labels.length).fill(1, index, index + 1));
    const images = fromRows(
      states.map((x) =>
        spins.reduce(
          (sum, _, site) => addMultiple(sum, 1, applied(site, 1, x)),
          new Float64Array(x.length) as Float64Array,
        ),
      ),
      labels.length,
    );
    const { values, vectors } = la.eigenHermitian(la.multiply(images, images, { b: 'transpose' }));
    const count = values.filter((value) => value < 0.25).length;
    const { data } = la.multiply(vectors, fromRows(states, labels.length), { a: 'transpose' });
    return realMatrix(count, labels.length, data.slice(0, count * labels.length));
  });
  const elements = (bra: number, ket: number, act: (x: Float64Array) => Float64Array): DenseMatrix =>
    asComplex(
      la.multiply(multiplets(bra), fromRows(rowsOf(multiplets(ket)).map(act), labels.length), { b: 'transpose' }),
    );

  const highest = total(spins);
  const fermions = range(spins.length).filter((site) => !Number.isInteger(spins[site]));
  return {
    totals: range(Math.floor(highest) + 1)
      .map((k) => (highest % 1) + k)
      .filter((I) => multiplets(I).rows > 0),
    permuted: remembered((I: number, g: number) => {
      const p = group[g];
      const sign = (-1) ** total(fermions.map((i) => fermions.filter((j) => j > i && p[j] < p[i]).length));
      const from = labels.map((ms) => basis.indexOf(p.map((site) => ms[site])));
      return elements(I, I, (x) => x.map((_, index) => sign * x[from[index]]));
    }),
    reduced: remembered((bra: number, ket: number, rank: number, ...sites: number[]) => {
      if (!isTriangle(bra, rank, ket)) return undefined;
      const [q, scale] = [bra - ket, 1 / wignerEckart(bra, bra, rank, ket, ket)];
      return elements(bra, ket, (x) => {
        const y = new Float64Array(x.length);
        if (sites.length < 2) return addMultiple(y, scale, sites.length === 0 ? x : applied(sites[0], q, x));
        for (const mu of [-1, 0, 1].filter((own) => Math.abs(q - own) <= 1))
          addMultiple(
            y,
            scale * clebschGordan(1, mu, 1, q - mu, rank),
            applied(sites[0], mu, applied(sites[1], q - mu, x)),
          );
        return y;
      });
    }),
  };
}
