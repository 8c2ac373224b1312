/** Operations on complex vectors of a `Workspace`, stored as (re, im) pairs. */
import type { Complex } from './complex.js';
import { bytes, type Exports } from './generated/vector.js';
import { address, lazyKernels, Workspace } from './memory.js';

export const vectorKernels = lazyKernels<Exports>(bytes);
const result = new Workspace().float64(2);

/** Σ x̄_i y_i */
export function dot(x: Float64Array, y: Float64Array): Complex {
  vectorKernels().dot(address(x), address(y), x.length / 2, 1, result.byteOffset);
  return { re: result[0], im: result[1] };
}

/** Σ x_i y_i, without conjugation. */
export function bilinearDot(x: Float64Array, y: Float64Array): Complex {
  vectorKernels().dot(address(x), address(y), x.length / 2, 0, result.byteOffset);
  return { re: result[0], im: result[1] };
}

export function norm(x: Float64Array): number {
  return Math.sqrt(dot(x, x).re);
}

/** y += a·x */
export function addScaled(y: Float64Array, a: Complex, x: Float64Array): void {
  vectorKernels().addScaled(address(y), a.re, a.im, address(x), x.length / 2);
}

/** y = a·x; they may be the same vector. */
export function scale(y: Float64Array, a: Complex, x: Float64Array): void {
  vectorKernels().scale(address(y), a.re, a.im, address(x), x.length / 2);
}

/** y_i += d_i·(a_i − b_i), with d conjugated if asked, and b = 0 if it is left out. */
export function addProduct(
  y: Float64Array,
  d: Float64Array,
  conjugate: boolean,
  a: Float64Array,
  b?: Float64Array,
): void {
  vectorKernels().addProduct(address(y), address(d), Number(conjugate), address(a), b ? address(b) : 0, y.length / 2);
}
