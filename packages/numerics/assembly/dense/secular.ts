// Eigenpairs of diag(d) + ρ·z·zᵀ, with d strictly ascending, no z_i zero and ρ > 0.
// The eigenvalues are the roots of f(λ) = 1/ρ + Σ z_i²/(d_i − λ).
import { laneSum, plusProduct } from './lanes';

const MAXIMUM_STEPS = 400;

/** (Σ z²/Δ, Σ z²/Δ²) over a range of bytes, where Δ = (d − origin) − offset is also stored in `gaps`. */
function poleSums(d: usize, z: usize, at: usize, end: usize, origin: f64, offset: f64, gaps: usize): v128 {
  const origins = f64x2.splat(origin),
    offsets = f64x2.splat(offset);
  let values = f64x2.splat(0),
    slopes = values;
  for (; at + 8 < end; at += 16) {
    const gap = f64x2.sub(f64x2.sub(v128.load(d + at), origins), offsets),
      weight = v128.load(z + at),
      ratio = f64x2.div(weight, gap);
    v128.store(gaps + at, gap);
    values = inline.always(plusProduct(values, ratio, weight));
    slopes = inline.always(plusProduct(slopes, ratio, ratio));
  }
  const sums = f64x2(inline.always(laneSum(values)), inline.always(laneSum(slopes)));
  if (at === end) return sums;
  const gap = load<f64>(d + at) - origin - offset,
    ratio = load<f64>(z + at) / gap;
  store<f64>(gaps + at, gap);
  return f64x2.add(sums, f64x2(ratio * load<f64>(z + at), ratio * ratio));
}

/** products_i *= gaps_i/(d_i − pole) over a range of bytes. */
function multiplyRatios(products: usize, gaps: usize, d: usize, pole: f64, at: usize, end: usize): void {
  for (const poles = f64x2.splat(pole); at + 8 < end; at += 16) {
    const ratio = f64x2.div(v128.load(gaps + at), f64x2.sub(v128.load(d + at), poles));
    v128.store(products + at, f64x2.mul(v128.load(products + at), ratio));
  }
  if (at < end) {
    store<f64>(products + at, load<f64>(products + at) * (load<f64>(gaps + at) / (load<f64>(d + at) - pole)));
  }
}

/**
 * Root j of n ≥ 2, for |z| ≤ 1, by the "middle way" of Li (1993) inside a bracket; NaN if that fails.
 * The root is held as an offset from the nearer pole, so that all d_i − λ, left in `gaps`, have full relative accuracy.
 * `products` starts as ones, and after all roots is −ρ·ẑ², with ẑ the z for which they are exact (Gu and Eisenstat 1995).
 */
export function secularRoot(d: usize, z: usize, n: i32, rho: f64, j: i32, gaps: usize, products: usize): f64 {
  const outermost = j === n - 1,
    own = usize(j) << 3,
    end = usize(n) << 3,
    left = outermost ? own - 8 : own,
    right = left + 8;
  let origin = load<f64>(d + own),
    low: f64 = 0,
    high = outermost ? 2 * rho : load<f64>(d + right) - origin,
    offset = high / 2;
  for (let step = 0; ; step++) {
    if (step === MAXIMUM_STEPS) return NaN;
    const below = poleSums(d, z, 0, right, origin, offset, gaps),
      above = poleSums(d, z, right, end, origin, offset, gaps),
      f = 1 / rho + f64x2.extract_lane(below, 0) + f64x2.extract_lane(above, 0),
      size = 1 / rho + abs(f64x2.extract_lane(below, 0)) + abs(f64x2.extract_lane(above, 0));
    if (abs(f) <= 2 * f64.EPSILON * size) break;
    if (step === 0 && f < 0 && !outermost) {
      origin = load<f64>(d + right);
      offset = -offset;
      high = 0;
    }
    if (f < 0) low = offset;
    else high = offset;

    // The model c + s/(p − x) + t/(q − x) matches f; at first with the poles' own weights, then with its slope too.
    const p = load<f64>(d + left) - origin,
      q = load<f64>(d + right) - origin,
      leftGap = load<f64>(gaps + left),
      rightGap = load<f64>(gaps + right),
      s = step ? leftGap * leftGap * f64x2.extract_lane(below, 1) : load<f64>(z + left) * load<f64>(z + left),
      t = step ? rightGap * rightGap * f64x2.extract_lane(above, 1) : load<f64>(z + right) * load<f64>(z + right),
      c = f - s / leftGap - t / rightGap;
    // As p·q = 0, its roots solve c·x² − a·x + b = 0.
    const a = c * (p + q) + s + t,
      b = s * q + t * p,
      root = (outermost ? 1 : -1) * sqrt(abs(a * a - 4 * b * c));
    let next = a * root > 0 ? (a + root) / (2 * c) : (2 * b) / (a - root);
    if (step > 0 && abs(next - offset) <= f64.EPSILON * abs(offset)) break;
    if (!(next > low && next < high)) next = 0.5 * (low + high);
    if (next === low || next === high) break;
    offset = next;
  }
  multiplyRatios(products, gaps, d, load<f64>(d + own), 0, own);
  store<f64>(products + own, load<f64>(products + own) * load<f64>(gaps + own));
  multiplyRatios(products, gaps, d, load<f64>(d + own), own + 8, end);
  return origin + offset;
}

/** Replaces the gaps of one root by its unit eigenvector z_i/(d_i − λ), with entry i moved to places[i]. */
export function secularVector(gaps: usize, z: usize, n: i32, places: usize, scratch: usize): void {
  const end = usize(n) << 3;
  let squares = f64x2.splat(0),
    at: usize = 0;
  for (; at + 8 < end; at += 16) {
    const entry = f64x2.div(v128.load(z + at), v128.load(gaps + at));
    v128.store(scratch + at, entry);
    squares = inline.always(plusProduct(squares, entry, entry));
  }
  let square = inline.always(laneSum(squares));
  if (at < end) {
    const entry = load<f64>(z + at) / load<f64>(gaps + at);
    store<f64>(scratch + at, entry);
    square += entry * entry;
  }
  const scale = 1 / sqrt(square);
  for (at = 0; at < end; at += 8, places += 4) {
    store<f64>(gaps + (usize(load<i32>(places)) << 3), scale * load<f64>(scratch + at));
  }
}
