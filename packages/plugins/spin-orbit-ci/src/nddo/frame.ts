/** Between the frame of two atoms and that of the molecule. */
import { cross, vectorOf, type Vector } from '@spindrift/core';
import { addMultiple, range } from '@spindrift/numerics';
import { PRODUCTS } from './element.js';

export interface Frame {
  readonly distance: number;
  /** Its x, y and z in the molecule. */
  readonly axes: readonly Vector[];
  /** 4 × 4: the molecule's orbitals in terms of the frame's. */
  readonly orbitals: Float64Array;
  /** 10 × 10: the same for their products. */
  readonly products: Float64Array;
}

const [FIRST, SECOND] = [0, 1].map((k) => Int32Array.from(PRODUCTS, (pair) => pair[k]));

function setProducts(out: Float64Array, t: Float64Array): Float64Array {
  for (let i = 0; i < 10; i++) {
    const p = 4 * FIRST[i];
    const q = 4 * SECOND[i];
    for (let j = 0; j < 10; j++) {
      const a = FIRST[j];
      const b = SECOND[j];
      out[10 * i + j] = t[p + a] * t[q + b] + (a === b ? 0 : t[p + b] * t[q + a]);
    }
  }
  return out;
}

const [orbitals, products, half] = [new Float64Array(16), new Float64Array(100), new Float64Array(100)];

/** From atom `a` to atom `b`. Its matrices hold until the next call. */
export function frameOf(positions: Float64Array, a: number, b: number): Frame {
  const line = vectorOf((k) => positions[3 * b + k] - positions[3 * a + k]);
  const distance = Math.sqrt(line[0] ** 2 + line[1] ** 2 + line[2] ** 2);
  const z = vectorOf((k) => line[k] / distance);
  const normal = cross(Math.abs(z[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0], z);
  const length = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
  const x = vectorOf((k) => normal[k] / length);
  const axes = [x, cross(z, x), z];
  orbitals[0] = 1;
  for (let k = 0; k < 3; k++) for (let own = 0; own < 3; own++) orbitals[4 * k + own + 5] = axes[own][k];
  return { distance, axes, orbitals, products: setProducts(products, orbitals) };
}

/** out = T·block·Tᵀ, or Tᵀ·block·T on the way `back`. All are `width` wide; a hydrogen atom has one row or column. */
export function turn(
  out: Float64Array,
  t: Float64Array,
  block: Float64Array,
  width: number,
  rows: number,
  columns: number,
  back = false,
): void {
  const outer = back ? 1 : width;
  const inner = back ? width : 1;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      let sum = 0;
      for (let k = 0; k < rows; k++) sum += t[i * outer + k * inner] * block[k * width + j];
      half[i * width + j] = sum;
    }
  }
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      let sum = 0;
      for (let k = 0; k < columns; k++) sum += half[i * width + k] * t[j * outer + k * inner];
      out[i * width + j] = sum;
    }
  }
}

/** The entries of dT/dθ. */
export type Generator = readonly { readonly row: number; readonly column: number; readonly value: number }[];

/** For tilting z towards x, and towards y. */
export const TILTS = [1, 2].map((axis) => {
  const [ahead, behind] = [1, -1].map((sign) => {
    const t = Float64Array.from(range(16), (at) => Number(at % 5 === 0));
    [t[4 * axis + 3], t[12 + axis]] = [sign, -sign];
    return t;
  });
  // The products are quadratic in the tilt, so a central difference is exact.
  const between = (plus: Float64Array, minus: Float64Array, width: number): Generator =>
    Array.from(addMultiple(plus.slice(), -1, minus), (change, at) => ({
      row: Math.floor(at / width),
      column: at % width,
      value: change / 2,
    })).filter(({ value }) => value !== 0);
  const [plus, minus] = [ahead, behind].map((t) => setProducts(new Float64Array(100), t));
  return { orbitals: between(ahead, behind, 4), products: between(plus, minus, 10) };
});
