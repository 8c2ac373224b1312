// One pass over the lower triangle of a Hermitian matrix that does both A −= v·wᴴ + w·vᴴ and then p += A·u,
// so that each step of the tridiagonalisation moves the matrix through the cache once.
import { swap } from '../lib/complex';
import { complexProduct, conjugated, laneSum, plusProduct, timesI } from './lanes';

/** The part of a real row from byte `at` to its diagonal, at byte `i`; `sum` is what came before in (A·u)_i. */
function finishRealRow(row: usize, at: usize, i: usize, sum: f64, v: usize, w: usize, u: usize, p: usize): void {
  for (; at <= i; at += 8) {
    const a = load<f64>(row + at) - (load<f64>(v + i) * load<f64>(w + at) + load<f64>(w + i) * load<f64>(v + at));
    store<f64>(row + at, a);
    store<f64>(p + at, load<f64>(p + at) + a * load<f64>(u + i) + (at === i ? sum : 0));
    sum += a * load<f64>(u + at);
  }
}

/** Two rows at a time, which share the loads of the vectors. */
export function sweepReal(row: usize, stride: usize, n: i32, v: usize, w: usize, u: usize, p: usize): void {
  const end = usize(n) << 3;
  for (let i: usize = 0; i < end; i += 16, row += 2 * stride) {
    const next = row + stride;
    if (i + 8 === end) {
      finishRealRow(row, 0, i, 0, v, w, u, p);
      return;
    }
    const v0 = v128.load64_splat(v + i),
      w0 = v128.load64_splat(w + i),
      u0 = v128.load64_splat(u + i),
      v1 = v128.load64_splat(v + i, 8),
      w1 = v128.load64_splat(w + i, 8),
      u1 = v128.load64_splat(u + i, 8);
    let sum0 = f64x2.splat(0),
      sum1 = sum0;
    for (let at: usize = 0; at < i; at += 16) {
      const vj = v128.load(v + at),
        wj = v128.load(w + at),
        a0 = f64x2.sub(v128.load(row + at), inline.always(plusProduct(f64x2.mul(v0, wj), w0, vj)));
      v128.store(row + at, a0);
      const a1 = f64x2.sub(v128.load(next + at), inline.always(plusProduct(f64x2.mul(v1, wj), w1, vj)));
      v128.store(next + at, a1);
      v128.store(p + at, f64x2.add(v128.load(p + at), inline.always(plusProduct(f64x2.mul(a0, u0), a1, u1))));
      const uj = v128.load(u + at);
      sum0 = inline.always(plusProduct(sum0, a0, uj));
      sum1 = inline.always(plusProduct(sum1, a1, uj));
    }
    inline.always(finishRealRow(row, i, i, inline.always(laneSum(sum0)), v, w, u, p));
    inline.always(finishRealRow(next, i, i + 8, inline.always(laneSum(sum1)), v, w, u, p));
  }
}

export function sweepComplex(row: usize, stride: usize, n: i32, v: usize, w: usize, u: usize, p: usize): void {
  for (let i: usize = 0; i < usize(n) << 4; i += 16, row += stride) {
    // x·conj(y) = x·Re y − i·x·Im y, so each product with a conjugate takes two real factors from memory.
    const vi = v128.load(v + i),
      wi = v128.load(w + i),
      ui = v128.load(u + i),
      vTurned = f64x2.neg(inline.always(timesI(vi))),
      wTurned = f64x2.neg(inline.always(timesI(wi))),
      uReal = inline.always(conjugated(v128.load64_splat(u + i))),
      uImaginary = v128.load64_splat(u + i, 8);
    let straight = f64x2.splat(0),
      crossed = straight;
    for (let at: usize = 0; at < i; at += 16) {
      const first = f64x2.add(
        f64x2.mul(vi, v128.load64_splat(w + at)),
        f64x2.mul(vTurned, v128.load64_splat(w + at, 8)),
      );
      const second = f64x2.add(
        f64x2.mul(wi, v128.load64_splat(v + at)),
        f64x2.mul(wTurned, v128.load64_splat(v + at, 8)),
      );
      const a = f64x2.sub(v128.load(row + at), f64x2.add(first, second)),
        swapped = inline.always(swap(a));
      v128.store(row + at, a);
      const mirrored = inline.always(plusProduct(f64x2.mul(a, uReal), swapped, uImaginary));
      v128.store(p + at, f64x2.add(v128.load(p + at), mirrored));
      const uj = v128.load(u + at);
      straight = inline.always(plusProduct(straight, a, uj));
      crossed = inline.always(plusProduct(crossed, swapped, uj));
    }
    const diagonal = load<f64>(row + i) - 2 * inline.always(laneSum(f64x2.mul(vi, wi))),
      sum = f64x2(inline.always(laneSum(inline.always(conjugated(straight)))), inline.always(laneSum(crossed)));
    store<f64>(row + i, diagonal);
    v128.store(p + i, f64x2.add(v128.load(p + i), inline.always(plusProduct(sum, f64x2.splat(diagonal), ui))));
  }
}

/** The update alone, for row i with its diagonal. */
export function updateRow(row: usize, i: i32, v: usize, w: usize, complex: i32): void {
  const last = usize(i) << (3 + complex);
  if (complex) {
    for (let at: usize = 0; at <= last; at += 16) {
      const first = inline.always(complexProduct(inline.always(conjugated(v128.load(w + at))), v128.load(v + last))),
        second = inline.always(complexProduct(inline.always(conjugated(v128.load(v + at))), v128.load(w + last)));
      v128.store(row + at, f64x2.sub(v128.load(row + at), f64x2.add(first, second)));
    }
  } else {
    for (let at: usize = 0; at <= last; at += 8) {
      const change = load<f64>(v + last) * load<f64>(w + at) + load<f64>(w + last) * load<f64>(v + at);
      store<f64>(row + at, load<f64>(row + at) - change);
    }
  }
}
