/** Any operator on spins 1/2 is one sum of products of S_x, S_y and S_z, and is Hermitian if their factors are real. */
import { couplingMatrix, JobError, kronecker, tensorOf, vectorOf, type Coupling } from '@spindrift/core';
import { complex, complexMatrix, times, type Complex } from '@spindrift/numerics';

/** Its parts along S_x, S_y, S_z and 1. */
export type SiteOperator = readonly Complex[];
export type Factor = readonly [site: number, operator: SiteOperator];

const ONE = 3;
const along = (axis: number): SiteOperator => [0, 1, 2, ONE].map((k) => complex(Number(k === axis)));
export const [SX, SY, SZ] = [0, 1, 2].map(along);

/** |to⟩⟨from|, with 0 for up. */
export function ketBra(to: number, from: number): SiteOperator {
  if (to === from) return [0, 0, 1 - 2 * to, 0.5].map((part) => complex(part));
  return [complex(1), complex(0, from - to), complex(0), complex(0)];
}

interface Product {
  readonly sites: readonly number[];
  readonly axes: readonly number[];
  readonly value: Complex;
}

/** With one more factor on the right: S_a S_b = δ_ab/4 + (i/2) ε_abc S_c. */
function extended({ sites, axes, value }: Product, site: number, axis: number): Product {
  if (axis === ONE) return { sites, axes, value };
  const at = sites.filter((other) => other < site).length;
  if (sites[at] !== site) return { sites: sites.toSpliced(at, 0, site), axes: axes.toSpliced(at, 0, axis), value };
  if (axes[at] === axis)
    return { sites: sites.toSpliced(at, 1), axes: axes.toSpliced(at, 1), value: times(value, complex(0.25)) };
  const sign = (axes[at] + 1) % 3 === axis ? 1 : -1;
  return { sites, axes: axes.with(at, 3 - axis - axes[at]), value: times(value, complex(0, sign / 2)) };
}

export class SpinSum {
  readonly #bySites = new Map<string, { kinds: Set<string>; products: Map<string, Product> }>();
  #largest = 0;

  /** Adds `value` times a product. `kind` names the term in messages. */
  add(kind: string, value: Complex, factors: readonly Factor[]): void {
    this.#largest = Math.max(this.#largest, Math.hypot(value.re, value.im));
    let products: Product[] = [{ sites: [], axes: [], value }];
    for (const [site, parts] of factors) {
      products = products
        .flatMap((so) => parts.map((part, axis) => extended({ ...so, value: times(so.value, part) }, site, axis)))
        .filter(({ value: { re, im } }) => re !== 0 || im !== 0);
    }
    for (const product of products) {
      const known = this.#bySites.get(product.sites.join()) ?? {
        kinds: new Set(),
        products: new Map<string, Product>(),
      };
      this.#bySites.set(product.sites.join(), known);
      const { re, im } = known.products.get(product.axes.join())?.value ?? complex(0);
      known.products.set(product.axes.join(), {
        ...product,
        value: complex(re + product.value.re, im + product.value.im),
      });
      known.kinds.add(kind);
    }
  }

  couplings(file: string): Coupling[] {
    const negligible = 1e-13 * this.#largest;
    return [...this.#bySites.values()].flatMap(({ kinds, products }) => {
      const kind = [...kinds].join(' and ');
      const all = [...products.values()];
      if (all.some(({ value }) => Math.abs(value.im) > 1e-9 * this.#largest)) {
        const where = all[0].sites.length > 0 ? ` on sites ${all[0].sites.join(', ')}` : '';
        throw new JobError([], `${file}: is not Hermitian: the ${kind} term${where} lacks its conjugate`);
      }
      const present = all.filter(({ value }) => Math.abs(value.re) > negligible);
      return present.length > 0 ? [couplingOf(kind, present)] : [];
    });
  }
}

function couplingOf(kind: string, products: readonly Product[]): Coupling {
  const { sites } = products[0];
  const [a, b] = sites;
  const factor = (...wanted: number[]): number =>
    products.find(({ axes }) => axes.join() === wanted.join())?.value.re ?? 0;
  if (sites.length === 1) return { kind, form: 'linear', sites: [a], vector: vectorOf(factor) };
  if (sites.length === 2) return { kind, form: 'bilinear', sites: [a, b], tensor: tensorOf(factor) };
  if (sites.length === 0) {
    const matrix = complexMatrix(2, 2, Float64Array.of(factor(), 0, 0, 0, 0, 0, factor(), 0));
    return { kind, form: 'operator', sites: [0], rank: 0, matrix };
  }
  const components = [0, 1, 2].map((axis) =>
    couplingMatrix({ form: 'linear', sites: [0], vector: vectorOf((k) => Number(k === axis)) }, [0.5], [0, 0, 0]),
  );
  const matrix = complexMatrix(2 ** sites.length, 2 ** sites.length);
  for (const { axes, value } of products) {
    const { data } = axes.map((axis) => components[axis]).reduce((left, right) => kronecker(left, right));
    data.forEach((entry, i) => (matrix.data[i] += value.re * entry));
  }
  return { kind, form: 'operator', sites, rank: sites.length, matrix };
}
