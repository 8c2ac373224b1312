/** Sums over intermediate states. Matrices are the lower triangles that `sandwich` gives. */
import { add, both, mul, sub } from '@spindrift/numerics/assembly/lib/pair';
import { clear, put } from './operators';

function offsetOf(n: usize, k: usize, u: usize): usize {
  return (max(k, u) * n + min(k, u)) * 16;
}

/**
 * For each level u: ⟨u|S_a|u⟩, then Re + Im of T_ab = Σ_k ⟨u|S_a|k⟩⟨k|S_b|u⟩/(E_u − E_k) by rows. A gap within `blur` is
 * no denominator, since the nuclei themselves move the levels as far.
 */
export function responses(n: usize, count: usize, matrices: usize, energies: usize, blur: f64, first: usize, second: usize): void {
  const im = n * n * 16;
  for (let u: usize = 0, index: usize = 0; u < n; u++) {
    for (let a: usize = 0; a < count; a++) put(first, second, index++, v128.load(matrices + a * 2 * im + offsetOf(n, u, u)));
    for (let a: usize = 0; a < count; a++)
      for (let b = a; b < count; b++) {
        let even = both(0),
          odd = both(0);
        for (let k: usize = 0; k < n; k++) {
          const gap = sub(v128.load(energies + u * 16), v128.load(energies + k * 16)),
            square = mul(gap, gap),
            inverse = f64x2.div(mul(gap, square), add(mul(square, square), both(blur * blur * blur * blur))),
            p = matrices + a * 2 * im + offsetOf(n, k, u),
            q = matrices + b * 2 * im + offsetOf(n, k, u),
            twist = mul(inverse, sub(mul(v128.load(p), v128.load(q + im)), mul(v128.load(p + im), v128.load(q))));
          even = add(even, mul(inverse, add(mul(v128.load(p), v128.load(q)), mul(v128.load(p + im), v128.load(q + im)))));
          odd = k > u ? add(odd, twist) : sub(odd, twist);
        }
        put(first, second, index + a * count + b, add(even, odd));
        put(first, second, index + b * count + a, sub(even, odd));
      }
    index += count * count;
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
