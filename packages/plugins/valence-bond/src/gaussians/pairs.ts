/** The charge distributions of two groups of shells. */
import type { Vector } from '@spindrift/core';
import { packedPair } from '@spindrift/fermions';
import type { Molecule } from '@spindrift/molecules';
import { moment, type Group } from './basis.js';
import { forEachProduct, hermiteCount, hermiteIndex, hermitesUpTo, ORDERS, POWERS, type Product } from './hermite.js';

export interface Primitive {
  readonly exponent: number;
  readonly centre: Vector;
  /** E[function, Hermite function], times √2·π^(5/4)/p. */
  readonly expansion: Float64Array;
  /** At least the Coulomb norm of each function, for Schwarz's inequality. */
  bound: number;
}

export interface Pair {
  readonly order: number;
  /** Of each product of two functions: twice its packed pair, plus one if they are the same. */
  readonly places: readonly number[];
  /** By descending bound. */
  readonly primitives: readonly Primitive[];
}

const PREFACTOR = Math.SQRT2 * Math.PI ** 1.25;
const NEGLIGIBLE = 1e-13;
/** The exponent of a Gaussian that stands for a point charge. */
const POINT = 1e24;

function angularParts(first: Group, second: Group, { axes: [x, y, z] }: Product, into: Float64Array): void {
  const count = hermiteCount(first.l + second.l);
  let at = 0;
  into.fill(0);
  for (const left of first.components) {
    for (const right of second.components) {
      for (const a of left) {
        for (const b of right) {
          const i = (a[1] * POWERS + b[1]) * ORDERS;
          const j = (a[2] * POWERS + b[2]) * ORDERS;
          const k = (a[3] * POWERS + b[3]) * ORDERS;
          for (let t = 0; t <= a[1] + b[1]; t++)
            for (let u = 0; u <= a[2] + b[2]; u++)
              for (let v = 0; v <= a[3] + b[3]; v++)
                into[at + hermiteIndex(t, u, v)] += a[0] * b[0] * x[i + t] * y[j + u] * z[k + v];
        }
      }
      at += count;
    }
  }
}

export function pairOf(first: Group, second: Group, molecule: Molecule): Pair {
  const order = first.l + second.l;
  const hermites = hermitesUpTo(order);
  const { length: count } = hermites;
  const functions = first.shells.flatMap((left) =>
    second.shells.flatMap((right) =>
      first.components.flatMap((_, m) =>
        second.components.flatMap((_, n) => {
          const [i, j] = [left.first + m, right.first + n];
          const place = 2 * packedPair(i, j) + Number(i === j);
          return first === second && i < j
            ? []
            : { left, right, place, part: (m * second.components.length + n) * count };
        }),
      ),
    ),
  );
  const angular = new Float64Array(first.components.length * second.components.length * count);
  const primitives = new Map<number, Primitive>();
  forEachProduct([first, second], [molecule[first.atom].position, molecule[second.atom].position], 0, (product) => {
    const { a, b, centre, decay } = product;
    // On one atom, products with equal exponents are one primitive.
    const key = first.atom === second.atom ? a + b : primitives.size;
    const own = primitives.get(key) ?? {
      exponent: a + b,
      centre,
      expansion: new Float64Array(functions.length * count),
      bound: 0,
    };
    primitives.set(key, own);
    angularParts(first, second, product, angular);
    functions.forEach(({ left, right, part }, f) => {
      const factor = ((left.factors.get(a) ?? 0) * (right.factors.get(b) ?? 0) * decay * PREFACTOR) / (a + b);
      for (let h = 0; h < count; h++) own.expansion[f * count + h] += factor * angular[part + h];
    });
  });
  const shapes = hermites.map(([t, u, v]) => (moment(2 * t) * moment(2 * u) * moment(2 * v)) / (2 * (t + u + v) + 1));
  for (const own of primitives.values()) {
    const { exponent: p, expansion } = own;
    const norms = hermites.map(([t, u, v], h) => Math.sqrt((shapes[h] * p ** (t + u + v)) / Math.sqrt(2 * p)));
    for (let at = 0; at < expansion.length;) {
      let sum = 0;
      for (let h = 0; h < count; h++, at++) {
        const size = Math.abs(expansion[at]) * norms[h];
        if (size < NEGLIGIBLE / 10) expansion[at] = 0;
        sum += size;
      }
      own.bound = Math.max(own.bound, sum);
    }
  }
  const kept = [...primitives.values()].filter(({ bound }) => bound > NEGLIGIBLE).sort((a, b) => b.bound - a.bound);
  return { order, places: functions.map(({ place }) => place), primitives: kept };
}

/** The nuclei as one more distribution, after all pairs: its integrals are the attraction. */
export function nucleiOf(molecule: Molecule, pairs: number): Pair {
  const primitives = molecule.map(({ charge, position }) => ({
    exponent: POINT,
    centre: position,
    expansion: Float64Array.of((-charge * (POINT / Math.PI) ** 1.5 * PREFACTOR) / POINT),
    bound: 1e6,
  }));
  return { order: 0, places: [2 * pairs], primitives };
}
