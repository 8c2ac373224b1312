/**
 * Two Hermitian eigenproblems at once, by Householder reflections and the implicit QL iteration (Golub and Van Loan
 * 2013, §8.3). A matrix is n² pairs by rows, and then as many for its imaginary part. Neither lane affects the other.
 */
import { add, both, isComplex, mul, signed, sub } from './pair';

const MOST_SWEEPS = 60;

/** Turns row k of the lower triangle into the v of the reflection 1 − τ·v·v† that clears it. Gives what is left. */
function reflect<C>(row: usize, k: usize, im: usize, tau: usize): v128 {
  const last = row + (k - 1) * 16;
  let square = both(0);
  for (let at = row; at <= last; at += 16) {
    square = add(square, mul(v128.load(at), v128.load(at)));
    if (isComplex<C>()) square = add(square, mul(v128.load(at + im), v128.load(at + im)));
  }
  const isThere = f64x2.gt(square, both(1e-280)),
    ar = v128.load(last),
    ai = isComplex<C>() ? f64x2.neg(v128.load(last + im)) : both(0),
    beta = signed(f64x2.sqrt(square), f64x2.neg(ar)),
    gap = sub(ar, beta),
    byBeta = v128.and(f64x2.div(both(-1), beta), isThere),
    bySize = v128.and(f64x2.div(both(1), add(mul(gap, gap), mul(ai, ai))), isThere),
    sr = mul(gap, bySize),
    si = mul(ai, bySize);
  v128.store(tau, mul(gap, byBeta));
  v128.store(tau, mul(ai, byBeta), 16);
  for (let at = row; at < last; at += 16) {
    const x = v128.load(at);
    if (isComplex<C>()) {
      const y = v128.load(at + im);
      v128.store(at, sub(mul(x, sr), mul(y, si)));
      v128.store(at + im, f64x2.neg(add(mul(x, si), mul(y, sr))));
    } else v128.store(at, mul(x, sr));
  }
  v128.store(last, both(1));
  if (isComplex<C>()) v128.store(last + im, both(0));
  return beta;
}

/** p = A·v on the leading `size` bytes of rows, from the lower triangle. */
function times<C>(a: usize, stride: usize, im: usize, size: usize, v: usize, p: usize): void {
  for (let i: usize = 0, row = a; i < size; i += 16, row += stride) {
    const vr = v128.load(v + i),
      vi = isComplex<C>() ? v128.load(v + i + im) : both(0);
    let sr = mul(v128.load(row + i), vr),
      si = mul(v128.load(row + i), vi);
    for (let j: usize = 0; j < i; j += 16) {
      const x = v128.load(row + j),
        ur = v128.load(v + j);
      if (isComplex<C>()) {
        const y = v128.load(row + j + im),
          ui = v128.load(v + j + im);
        sr = add(sr, sub(mul(x, ur), mul(y, ui)));
        si = add(si, add(mul(x, ui), mul(y, ur)));
        v128.store(p + j, add(v128.load(p + j), add(mul(x, vr), mul(y, vi))));
        v128.store(p + stride + j, add(v128.load(p + stride + j), sub(mul(x, vi), mul(y, vr))));
      } else {
        sr = add(sr, mul(x, ur));
        v128.store(p + j, add(v128.load(p + j), mul(x, vr)));
      }
    }
    v128.store(p + i, sr);
    if (isComplex<C>()) v128.store(p + stride + i, si);
  }
}

/** With p = A·v: w = τ·p − ½|τ|²(v†p)·v, and A ← A − v·w† − w·v†. */
function update<C>(a: usize, stride: usize, im: usize, size: usize, v: usize, p: usize, tau: usize): void {
  const tr = v128.load(tau),
    ti = v128.load(tau, 16);
  let dot = both(0);
  for (let i: usize = 0; i < size; i += 16) {
    dot = add(dot, mul(v128.load(v + i), v128.load(p + i)));
    if (isComplex<C>()) dot = add(dot, mul(v128.load(v + i + im), v128.load(p + stride + i)));
  }
  const half = mul(mul(dot, both(0.5)), add(mul(tr, tr), mul(ti, ti)));
  for (let i: usize = 0, row = a; i < size; i += 16, row += stride) {
    const vr = v128.load(v + i),
      vi = isComplex<C>() ? v128.load(v + i + im) : both(0),
      pr = v128.load(p + i),
      pi = isComplex<C>() ? v128.load(p + stride + i) : both(0),
      wr = sub(sub(mul(tr, pr), mul(ti, pi)), mul(half, vr)),
      wi = sub(add(mul(tr, pi), mul(ti, pr)), mul(half, vi));
    v128.store(p + i, wr);
    if (isComplex<C>()) v128.store(p + stride + i, wi);
    for (let j: usize = 0; j <= i; j += 16) {
      const ur = v128.load(v + j),
        xr = v128.load(p + j);
      let re = add(mul(vr, xr), mul(wr, ur));
      if (isComplex<C>()) {
        const ui = v128.load(v + j + im),
          xi = v128.load(p + stride + j),
          change = add(sub(mul(vi, xr), mul(vr, xi)), sub(mul(wi, ur), mul(wr, ui)));
        re = add(re, add(mul(vi, xi), mul(wi, ui)));
        v128.store(row + j + im, sub(v128.load(row + j + im), change));
      }
      v128.store(row + j, sub(v128.load(row + j), re));
    }
  }
}

/** Chases a bulge up to `first`, in each lane from its own end. All three are byte offsets into d and e. */
function sweep(d: usize, e: usize, first: usize, end0: usize, end1: usize, z: usize, stride: usize): void {
  const ends = f64x2(f64(end0), f64(end1)),
    top = v128.load(d + first),
    coupling = v128.load(e + first),
    half = mul(both(0.5), sub(v128.load(d + first, 16), top)),
    root = signed(f64x2.sqrt(add(mul(half, half), mul(coupling, coupling))), half),
    shift = sub(top, f64x2.div(mul(coupling, coupling), add(half, root)));
  let g = sub(f64x2(load<f64>(d + end0), load<f64>(d + end1, 8)), shift),
    s = both(1),
    c = both(1),
    p = both(0);
  for (let i = max(end0, end1); i > first;) {
    i -= 16;
    const isOn = f64x2.lt(both(f64(i)), ends),
      off = v128.load(e + i),
      below = v128.load(d + i, 16),
      f = mul(s, off),
      b = mul(c, off),
      // This keeps the rotation defined if the bulge underflows.
      h = add(g, signed(both(1e-150), g)),
      r = f64x2.sqrt(add(mul(f, f), mul(h, h))),
      sine = v128.and(f64x2.div(f, r), isOn),
      lowered = sub(below, p);
    c = v128.bitselect(f64x2.div(h, r), both(1), isOn);
    s = v128.bitselect(sine, both(1), isOn);
    const t = add(mul(sub(v128.load(d + i), lowered), sine), mul(add(b, b), c));
    p = mul(sine, t);
    g = v128.bitselect(sub(mul(c, t), b), g, isOn);
    v128.store(e + i, v128.bitselect(r, v128.load(e + i, 16), isOn), 16);
    v128.store(d + i, add(lowered, p), 16);
    if (z)
      for (let at = z + (i >> 4) * stride, end = at + stride; at < end; at += 16) {
        const x = v128.load(at),
          y = v128.load(at + stride);
        v128.store(at, sub(mul(c, x), mul(sine, y)));
        v128.store(at + stride, add(mul(sine, x), mul(c, y)));
      }
  }
  v128.store(d + first, sub(top, p));
  v128.store(e + first, g);
  store<f64>(e + end0, 0);
  store<f64>(e + end1, 0, 8);
}

function diagonalise(d: usize, e: usize, z: usize, stride: usize): void {
  let norm = both(0);
  for (let i: usize = 0; i < stride; i += 16)
    norm = f64x2.pmax(norm, add(f64x2.abs(v128.load(d + i)), f64x2.abs(v128.load(e + i))));
  const small0 = f64x2.extract_lane(norm, 0) * f64.EPSILON,
    small1 = f64x2.extract_lane(norm, 1) * f64.EPSILON;
  for (let first: usize = 0; first + 16 < stride; first += 16)
    for (let count = 0; count < MOST_SWEEPS; count++) {
      let end0 = first,
        end1 = first;
      while (abs(load<f64>(e + end0)) > small0) end0 += 16;
      while (abs(load<f64>(e + end1, 8)) > small1) end1 += 16;
      if (end0 === first && end1 === first) break;
      sweep(d, e, first, end0, end1, z, stride);
    }
}

function swap(a: usize, b: usize): void {
  const kept = load<f64>(a);
  store<f64>(a, load<f64>(b));
  store<f64>(b, kept);
}

function sortLane(d: usize, z: usize, stride: usize): void {
  for (let i: usize = 0; i < stride; i += 16) {
    let least = i;
    for (let j = i + 16; j < stride; j += 16) least = select(j, least, load<f64>(d + j) < load<f64>(d + least));
    if (least === i) continue;
    swap(d + i, d + least);
    if (z) for (let j: usize = 0; j < stride; j += 16) swap(z + (i >> 4) * stride + j, z + (least >> 4) * stride + j);
  }
}

/** x ← x − τ·v·(v†x) for every row x of z. */
function reflectRows<C>(z: usize, stride: usize, im: usize, size: usize, v: usize, tau: usize): void {
  const tr = v128.load(tau),
    ti = v128.load(tau, 16);
  for (let x = z; x < z + im; x += stride) {
    let dr = both(0),
      di = both(0);
    for (let j: usize = 0; j < size; j += 16) {
      const vr = v128.load(v + j),
        xr = v128.load(x + j);
      if (isComplex<C>()) {
        const vi = v128.load(v + j + im),
          xi = v128.load(x + j + im);
        dr = add(dr, add(mul(vr, xr), mul(vi, xi)));
        di = add(di, sub(mul(vr, xi), mul(vi, xr)));
      } else dr = add(dr, mul(vr, xr));
    }
    const sr = sub(mul(tr, dr), mul(ti, di)),
      si = add(mul(tr, di), mul(ti, dr));
    for (let j: usize = 0; j < size; j += 16) {
      const vr = v128.load(v + j);
      if (isComplex<C>()) {
        const vi = v128.load(v + j + im);
        v128.store(x + j, sub(v128.load(x + j), sub(mul(sr, vr), mul(si, vi))));
        v128.store(x + j + im, sub(v128.load(x + j + im), add(mul(sr, vi), mul(si, vr))));
      } else v128.store(x + j, sub(v128.load(x + j), mul(sr, vr)));
    }
  }
}

/**
 * Reads and destroys the lower triangle of `a`. `work` holds 6n pairs, and then begins with the eigenvalues, ascending.
 * Unless `vectors` is 0, it gets one eigenvector in each row; of a real problem, only the real part is written.
 */
export function eigenPair<C>(n: usize, a: usize, vectors: usize, work: usize): void {
  const stride = n * 16,
    im = n * stride,
    e = work + stride,
    p = e + stride,
    taus = p + 2 * stride;
  v128.store(e + stride - 16, both(0));
  for (let k = n - 1; k > 0; k--) {
    const row = a + k * stride;
    v128.store(work + k * 16, v128.load(row + k * 16));
    v128.store(e + (k - 1) * 16, reflect<C>(row, k, im, taus + k * 32));
    if (k === 1) break;
    times<C>(a, stride, im, k * 16, row, p);
    update<C>(a, stride, im, k * 16, row, p, taus + k * 32);
  }
  v128.store(work, v128.load(a));
  if (vectors) {
    for (let at = vectors; at < vectors + (isComplex<C>() ? 2 * im : im); at += 16) v128.store(at, both(0));
    for (let at = vectors; at < vectors + im; at += stride + 16) v128.store(at, both(1));
  }
  diagonalise(work, e, vectors, stride);
  sortLane(work, vectors, stride);
  sortLane(work + 8, vectors ? vectors + 8 : 0, stride);
  if (vectors)
    for (let k: usize = 1; k < n; k++) reflectRows<C>(vectors, stride, im, k * 16, a + k * stride, taus + k * 32);
}
