/**
 * Implicit stages of one block of `src/motion/block.ts`, in units of τ_B. The s = 1 or 3 stages obey
 * Σ_j w_ij·(Y_j − y) = A(h_i)·Y_i. The even part is eliminated with G = (w + λ)⁻¹ for each of its decay rates λ, which
 * leaves a dense system of half the size:
 *
 *     Σ_j [w_ij + δ_ij·(Λ + r_i) − C_i·G_ij·P·h_j]·D_j = ρ_i·d + C_i·Σ_j G_ij·ρ_j·e
 *
 * with C_i = h_i·Q + r_i·tanh(h_i·x)·W and ρ_i = Σ_j w_ij. `numbers` holds w, then h.
 * `factors` holds G, the scales of the rows, the pivots, C and the matrix; `scratch` takes 8n numbers.
 */
import { at, factorise, set, substitute, times, twoRowsTimes, value } from './dense';
import { exponential } from './exponential';

/** Matrix 0 (Λ), 1 (P), 2 (Q), 3 (W), 4 (U) or 5 (Uᵀ) of a block, which starts with λ and x. */
export function matrixOf(block: usize, n: i32, index: i32): usize {
  return at(block, 2 * n + index * n * n);
}

function invertShifted(w: usize, s: i32, shift: f64, to: usize, n: i32): void {
  if (s === 1) return set(to, 0, 1 / (value(w, 0) + shift));
  const a = value(w, 0) + shift,
    b = value(w, 1),
    c = value(w, 2);
  const d = value(w, 3),
    e = value(w, 4) + shift,
    f = value(w, 5);
  const g = value(w, 6),
    h = value(w, 7),
    i = value(w, 8) + shift;
  const scale = 1 / (a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g));
  set(to, 0, scale * (e * i - f * h));
  set(to, n, scale * (c * h - b * i));
  set(to, 2 * n, scale * (b * f - c * e));
  set(to, 3 * n, scale * (f * g - d * i));
  set(to, 4 * n, scale * (a * i - c * g));
  set(to, 5 * n, scale * (c * d - a * f));
  set(to, 6 * n, scale * (d * h - e * g));
  set(to, 7 * n, scale * (b * g - a * h));
  set(to, 8 * n, scale * (a * e - b * d));
}

/** to ← a·x + b·y */
function combine(to: usize, a: f64, x: usize, b: f64, y: usize, n: i32): void {
  const first = f64x2.splat(a),
    second = f64x2.splat(b);
  for (let k: usize = 0; k < usize(n) << 3; k += 16)
    v128.store(to + k, f64x2.add(f64x2.mul(first, v128.load(x + k)), f64x2.mul(second, v128.load(y + k))));
}

/** to ← a·x∘y + b·z */
function addProduct(to: usize, a: f64, x: usize, y: usize, b: f64, z: usize, n: i32): void {
  const first = f64x2.splat(a),
    second = f64x2.splat(b);
  for (let k: usize = 0; k < usize(n) << 3; k += 16) {
    const product = f64x2.mul(first, f64x2.mul(v128.load(x + k), v128.load(y + k)));
    v128.store(to + k, f64x2.add(product, f64x2.mul(second, v128.load(z + k))));
  }
}

/** `logRate` is ln(τ_B/τ_N). */
export function factoriseStages(
  block: usize,
  n: i32,
  s: i32,
  numbers: usize,
  logRate: f64,
  factors: usize,
  scratch: usize,
): void {
  const size = s * n,
    scales = at(factors, s * size),
    pivots = at(scales, size);
  const couplings = at(pivots, size),
    matrix = at(couplings, size * n),
    weight = abs(value(numbers, 0));
  for (let k = 0; k < n; k++) invertShifted(numbers, s, value(block, k), at(factors, k), n);
  for (let i = 0; i < s; i++) {
    const h = value(numbers, s * s + i);
    for (let a = 0; a < n; a += 2) {
      // Beyond the cap a pair of nodes is in balance to twelve digits anyway.
      const angle = f64x2.mul(f64x2.splat(abs(h)), v128.load(at(block, n + a))),
        one = f64x2.splat(1);
      const small = exponential<f64>(f64x2.mul(angle, f64x2.splat(-2)));
      const half = f64x2.pmin(
        exponential<f64>(f64x2.add(angle, f64x2.splat(logRate - Math.LN2))),
        f64x2.splat(1e12 * (1 + weight)),
      );
      v128.store(at(scratch, 2 * n), f64x2.mul(half, f64x2.add(one, small)));
      v128.store(at(scratch, 2 * n + 2), f64x2.mul(half, f64x2.sub(one, small)));
      const row = i * n + a,
        coupling = at(couplings, row * n);
      for (let b = 0; b < 2; b++) {
        const own = (a + b) * n,
          gain = copysign(value(scratch, 2 * n + 2 + b), h);
        const scale = 1 / (weight + value(matrixOf(block, n, 0), own + a + b) + value(scratch, 2 * n + b));
        set(scales, row + b, scale);
        combine(
          at(coupling, b * n),
          scale * h,
          at(matrixOf(block, n, 2), own),
          scale * gain,
          at(matrixOf(block, n, 3), own),
          n,
        );
      }
      for (let j = 0; j < s; j++) {
        const inverse = at(factors, (i * s + j) * n),
          part = at(matrix, row * size + j * n);
        for (let b = 0; b < 2; b++)
          addProduct(at(scratch, b * n), -value(numbers, s * s + j), at(coupling, b * n), inverse, 0, inverse, n);
        twoRowsTimes(part, usize(size) << 3, scratch, matrixOf(block, n, 1), n);
        for (let b = 0; b < 2; b++) {
          const own = at(part, b * size),
            scale = value(scales, row + b);
          let diagonal = value(numbers, i * s + j);
          if (i === j) {
            combine(own, 1, own, scale, at(matrixOf(block, n, 0), (a + b) * n), n);
            diagonal += value(scratch, 2 * n + b);
          }
          set(own, a + b, value(own, a + b) + scale * diagonal);
        }
      }
    }
  }
  factorise(matrix, size, pivots);
}

function rowSum(w: usize, s: i32, i: i32): f64 {
  return s === 1 ? value(w, 0) : value(w, 3 * i) + value(w, 3 * i + 1) + value(w, 3 * i + 2);
}

/** Replaces the state, e and then d, by the last stage. */
export function solveStages(
  block: usize,
  n: i32,
  s: i32,
  numbers: usize,
  factors: usize,
  state: usize,
  scratch: usize,
): void {
  const size = s * n,
    scales = at(factors, s * size),
    pivots = at(scales, size),
    couplings = at(pivots, size);
  const even = scratch,
    product = at(scratch, n),
    odd = at(scratch, 2 * n);
  for (let i = 0; i < s; i++) {
    for (let j = 0; j < s; j++)
      addProduct(even, rowSum(numbers, s, j), at(factors, (i * s + j) * n), state, f64(j > 0), j > 0 ? even : state, n);
    times(product, at(couplings, i * n * n), even, n);
    addProduct(at(odd, i * n), rowSum(numbers, s, i), at(scales, i * n), at(state, n), 1, product, n);
  }
  substitute(at(couplings, size * n), size, pivots, odd);
  for (let j = 0; j < s; j++) {
    times(product, matrixOf(block, n, 1), at(odd, j * n), n);
    addProduct(
      j + 1 < s ? even : state,
      value(numbers, s * s + j),
      at(factors, (s * (s - 1) + j) * n),
      product,
      1,
      even,
      n,
    );
  }
  for (let k = 0; k < n; k++) set(state, n + k, value(odd, (s - 1) * n + k));
}
