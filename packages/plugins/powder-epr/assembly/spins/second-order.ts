/** Sums over intermediate states. Matrices are the lower triangles that `sandwich` gives. */
import { add, both, mul, sub } from '@spindrift/numerics/assembly/lib/pair';
import { clear, put } from './operators';

function offsetOf(n: usize, k: usize, u: usize): usize {
  return (max(k, u) * n + min(k, u)) * 16;
}

/** Stores Re + Im of T_ab = Σ_k weight_k·⟨u|S_a|k⟩⟨k|S_b|u⟩ by rows, over the levels from `from` to before `to`. */
function secondOrder(
  n: usize,
  count: usize,
  matrices: usize,
  weights: usize,
  u: usize,
  from: usize,
  to: usize,
  first: usize,
  second: usize,
): void {
  const im = n * n * 16;
  for (let a: usize = 0; a < count; a++)
    for (let b = a; b < count; b++) {
      let even = both(0),
        odd = both(0);
      for (let k = from; k < to; k++) {
        const weight = v128.load(weights + k * 16),
          p = matrices + a * 2 * im + offsetOf(n, k, u),
          q = matrices + b * 2 * im + offsetOf(n, k, u),
          twist = mul(weight, sub(mul(v128.load(p), v128.load(q + im)), mul(v128.load(p + im), v128.load(q))));
        even = add(even, mul(weight, add(mul(v128.load(p), v128.load(q)), mul(v128.load(p + im), v128.load(q + im)))));
        odd = k > u ? add(odd, twist) : sub(odd, twist);
      }
      put(first, second, a * count + b, add(even, odd));
      put(first, second, b * count + a, sub(even, odd));
    }
}

/** The mean of 1/(E_u − E_k) over the terms of such a sum. */
function meanInverse(
  n: usize,
  count: usize,
  matrices: usize,
  inverses: usize,
  weights: usize,
  u: usize,
  from: usize,
  to: usize,
): v128 {
  const im = n * n * 16;
  let total = both(1e-200),
    sum = both(0);
  for (let k = from; k < to; k++)
    for (let p = matrices + offsetOf(n, k, u); p < matrices + count * 2 * im; p += 2 * im) {
      const term = mul(
        f64x2.abs(v128.load(weights + k * 16)),
        add(mul(v128.load(p), v128.load(p)), mul(v128.load(p + im), v128.load(p + im))),
      );
      total = add(total, term);
      sum = add(sum, mul(term, v128.load(inverses + k * 16)));
    }
  return f64x2.div(sum, total);
}

/**
 * For each level u: ⟨u|S_a|u⟩; T with the weights 1/(E_u − E_k); the parts of T from the near levels below and above; and
 * the mean weight in each of those. Near means within a dozen times `coupling`, and a tenth of it is no gap any more.
 * The 2n pairs after `energies` are scratch.
 */
export function responses(
  n: usize,
  count: usize,
  matrices: usize,
  energies: usize,
  coupling: f64,
  first: usize,
  second: usize,
): void {
  const inverses = energies + n * 16,
    near = inverses + n * 16,
    scale = coupling * coupling * coupling * coupling,
    form = count * count * 8;
  for (let u: usize = 0; u < n; u++) {
    for (let k: usize = 0; k < n; k++) {
      const gap = sub(v128.load(energies + u * 16), v128.load(energies + k * 16)),
        cube = mul(gap, mul(gap, gap)),
        inverse = f64x2.div(cube, add(mul(cube, gap), both(1e-4 * scale)));
      v128.store(inverses + k * 16, inverse);
      v128.store(near + k * 16, f64x2.div(inverse, add(both(1), mul(mul(cube, gap), both(5e-5 / scale)))));
    }
    for (let a: usize = 0; a < count; a++)
      put(first, second, a, v128.load(matrices + a * n * n * 32 + offsetOf(n, u, u)));
    first += count * 8;
    second += count * 8;
    secondOrder(n, count, matrices, inverses, u, 0, n, first, second);
    secondOrder(n, count, matrices, near, u, 0, u, first + form, second + form);
    secondOrder(n, count, matrices, near, u, u + 1, n, first + 2 * form, second + 2 * form);
    first += 3 * form + 16;
    second += 3 * form + 16;
    put(first - 16, second - 16, 0, meanInverse(n, count, matrices, inverses, near, u, 0, u));
    put(first - 16, second - 16, 1, meanInverse(n, count, matrices, inverses, near, u, u + 1, n));
  }
}

/**
 * Adds the perturbation `matrix` to complex Zeeman states to first order, into `corrected`, and to their energies to
 * second order. The n pairs after `energies` get B·∂E/∂B.
 */
export function correct(n: usize, states: usize, matrix: usize, energies: usize, corrected: usize): void {
  const stride = n * 16,
    im = n * stride;
  clear(corrected, 2 * n * n);
  for (let u: usize = 0; u < n; u++) {
    const row = corrected + u * stride;
    let shift = both(0),
      norm = both(0);
    for (let k: usize = 0; k < n; k++) {
      const at = matrix + offsetOf(n, k, u),
        gap = sub(v128.load(energies + u * 16), v128.load(energies + k * 16)),
        x = k === u ? both(1) : f64x2.div(v128.load(at), gap),
        y = k === u ? both(0) : f64x2.div(v128.load(at + im), k > u ? gap : f64x2.neg(gap)),
        square = add(mul(x, x), mul(y, y));
      shift = add(shift, mul(square, gap));
      norm = add(norm, square);
      for (let i: usize = 0, from = states + k * stride; i < stride; i += 16) {
        const a = v128.load(from + i),
          b = v128.load(from + i + im);
        v128.store(row + i, add(v128.load(row + i), sub(mul(x, a), mul(y, b))));
        v128.store(row + i + im, add(v128.load(row + i + im), add(mul(x, b), mul(y, a))));
      }
    }
    const scale = f64x2.div(both(1), f64x2.sqrt(norm));
    for (let at = row; at < row + stride; at += 16) {
      v128.store(at, mul(scale, v128.load(at)));
      v128.store(at + im, mul(scale, v128.load(at + im)));
    }
    v128.store(energies + stride + u * 16, shift);
  }
  for (let u: usize = 0; u < n; u++) {
    const at = energies + u * 16,
      zeeman = v128.load(at),
      shift = v128.load(at + stride);
    v128.store(at, add(add(zeeman, shift), v128.load(matrix + offsetOf(n, u, u))));
    v128.store(at + stride, sub(zeeman, shift));
  }
}
