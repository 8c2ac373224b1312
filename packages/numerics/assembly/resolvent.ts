// Resolvents of small Krylov matrices at many shifts z. Two shifts share the SIMD lanes, so arrays over shifts
// are laid out in pairs: (re₀, re₁, im₀, im₁).

/**
 * Adds one level to 1/(α₁ + z − β₁/(α₂ + z − …)) by Steed's forward recurrence:
 * D ← 1/(α + z − βD), term ← term·β·D_old·D, sum += term. A pair's state is z, D, term and sum.
 */
export function extendFraction(
  state: usize,
  pairs: i32,
  first: i32,
  alphaRe: f64,
  alphaIm: f64,
  betaRe: f64,
  betaIm: f64,
): void {
  const ar = f64x2.splat(alphaRe),
    ai = f64x2.splat(alphaIm),
    br = f64x2.splat(betaRe),
    bi = f64x2.splat(betaIm);
  const one = f64x2.splat(1);
  // Converged terms would otherwise sink into subnormal numbers, which are slow.
  const floor = f64x2.splat(1e-150);
  for (; pairs > 0; pairs--, state += 128) {
    const dr = v128.load(state, 32),
      di = v128.load(state, 48);
    const pr = f64x2.sub(f64x2.mul(br, dr), f64x2.mul(bi, di)),
      pi = f64x2.add(f64x2.mul(br, di), f64x2.mul(bi, dr));
    const qr = f64x2.sub(f64x2.add(ar, v128.load(state)), pr),
      qi = f64x2.sub(pi, f64x2.add(ai, v128.load(state, 16)));
    const inverse = f64x2.div(one, f64x2.add(f64x2.mul(qr, qr), f64x2.mul(qi, qi)));
    const nr = f64x2.mul(qr, inverse),
      ni = f64x2.mul(qi, inverse);
    let tr = nr,
      ti = ni;
    if (!first) {
      const fr = f64x2.sub(f64x2.mul(pr, nr), f64x2.mul(pi, ni)),
        fi = f64x2.add(f64x2.mul(pr, ni), f64x2.mul(pi, nr));
      const or = v128.load(state, 64),
        oi = v128.load(state, 80);
      tr = f64x2.add(f64x2.sub(f64x2.mul(or, fr), f64x2.mul(oi, fi)), floor);
      ti = f64x2.add(f64x2.mul(or, fi), f64x2.mul(oi, fr));
    }
    v128.store(state, nr, 32);
    v128.store(state, ni, 48);
    v128.store(state, tr, 64);
    v128.store(state, ti, 80);
    v128.store(state, f64x2.add(v128.load(state, 96), tr), 96);
    v128.store(state, f64x2.add(v128.load(state, 112), ti), 112);
  }
}

/**
 * Replaces a pair of shifts by cᵀ(H + z)⁻¹e₁, by Hyman's back substitution. H is upper Hessenberg with a real
 * subdiagonal, stored by rows of `size` complex numbers; c is one more row. `y` is scratch for `size` pairs.
 */
export function hessenbergPair(pair: usize, matrix: usize, size: i32, y: usize): void {
  const zr = v128.load(pair),
    zi = v128.load(pair, 16);
  const stride = usize(size) << 4,
    end = y + (usize(size) << 5);
  v128.store(end - 32, f64x2.splat(1));
  v128.store(end - 16, f64x2.splat(0));
  for (let k = size - 1; k >= 0; k--) {
    const diagonal = matrix + usize(k) * stride + (usize(k) << 4),
      at = y + (usize(k) << 5);
    rowSum(diagonal, at, end, pair);
    const yr = v128.load(at),
      yi = v128.load(at, 16);
    let sr = f64x2.add(v128.load(pair), f64x2.sub(f64x2.mul(zr, yr), f64x2.mul(zi, yi)));
    let si = f64x2.add(v128.load(pair, 16), f64x2.add(f64x2.mul(zr, yi), f64x2.mul(zi, yr)));
    if (k === 0) {
      rowSum(matrix + usize(size) * stride, y, end, pair);
      const cr = v128.load(pair),
        ci = v128.load(pair, 16);
      const norm = f64x2.add(f64x2.mul(sr, sr), f64x2.mul(si, si));
      v128.store(pair, f64x2.div(f64x2.add(f64x2.mul(cr, sr), f64x2.mul(ci, si)), norm));
      v128.store(pair, f64x2.div(f64x2.sub(f64x2.mul(ci, sr), f64x2.mul(cr, si)), norm), 16);
      return;
    }
    const factor = f64x2.splat(-1 / load<f64>(diagonal - 16));
    sr = f64x2.mul(sr, factor);
    si = f64x2.mul(si, factor);
    v128.store(at - 32, sr);
    v128.store(at - 16, si);
    // The result is a ratio, so y may be rescaled before it overflows.
    const magnitude = f64x2.add(f64x2.abs(sr), f64x2.abs(si));
    if (v128.any_true(f64x2.gt(magnitude, f64x2.splat(1e60)))) {
      const shrink = f64x2.div(f64x2.splat(1), f64x2.pmax(magnitude, f64x2.splat(1)));
      for (let p = at - 32; p < end; p += 16) v128.store(p, f64x2.mul(v128.load(p), shrink));
    }
  }
}

function rowSum(row: usize, y: usize, end: usize, out: usize): void {
  let rr = f64x2.splat(0),
    ii = rr,
    ri = rr,
    ir = rr;
  for (; y < end; y += 32, row += 16) {
    const hr = v128.load64_splat(row),
      hi = v128.load64_splat(row, 8),
      yr = v128.load(y),
      yi = v128.load(y, 16);
    rr = f64x2.add(rr, f64x2.mul(hr, yr));
    ii = f64x2.add(ii, f64x2.mul(hi, yi));
    ri = f64x2.add(ri, f64x2.mul(hr, yi));
    ir = f64x2.add(ir, f64x2.mul(hi, yr));
  }
  v128.store(out, f64x2.sub(rr, ii));
  v128.store(out, f64x2.add(ri, ir), 16);
}
