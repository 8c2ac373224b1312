// The implicit QL iteration with Wilkinson's shift (Golub and Van Loan 2013, §8.3), for a matrix of norm near 1.

const ROUNDING: f64 = f64.EPSILON / 2;
const NEGLIGIBLE: f64 = ROUNDING * ROUNDING;
const MAXIMUM_SWEEPS = 500;

/** (x, y) ← (c·x − s·y, s·x + c·y) */
export function rotateRows(x: usize, y: usize, length: i32, c: f64, s: f64): void {
  const cosine = f64x2.splat(c),
    sine = f64x2.splat(s),
    end = x + (usize(length) << 3);
  for (; x + 8 < end; x += 16, y += 16) {
    const a = v128.load(x),
      b = v128.load(y);
    v128.store(x, f64x2.sub(f64x2.mul(cosine, a), f64x2.mul(sine, b)));
    v128.store(y, f64x2.add(f64x2.mul(sine, a), f64x2.mul(cosine, b)));
  }
  if (x < end) {
    const a = load<f64>(x),
      b = load<f64>(y);
    store<f64>(x, c * a - s * b);
    store<f64>(y, s * a + c * b);
  }
}

/** Chases a bulge from row `last` up to row `first`; both are byte offsets into d and e. */
function sweep(d: usize, e: usize, first: usize, last: usize, vectors: usize, stride: usize, length: i32): void {
  const coupling = load<f64>(e + first),
    half = 0.5 * (load<f64>(d + first, 8) - load<f64>(d + first)),
    shift =
      load<f64>(d + first) - (coupling * coupling) / (half + copysign(sqrt(half * half + coupling * coupling), half));
  // Each rotation turns (bulge, along) into (0, radius); `moved` is what it shifts between its two diagonal entries.
  let along = load<f64>(d + last) - shift,
    c: f64 = 1,
    s: f64 = 1,
    moved: f64 = 0;
  for (let lower = last; lower > first; lower -= 8) {
    const upper = lower - 8,
      bulge = s * load<f64>(e + upper),
      between = c * load<f64>(e + upper),
      square = bulge * bulge + along * along;
    let radius = sqrt(square);
    if (square < 1e-280) radius = 1e-150 * sqrt(bulge * 1e150 * (bulge * 1e150) + along * 1e150 * (along * 1e150));
    if (lower < last) store<f64>(e + lower, radius);
    s = radius > 1e-290 ? bulge / radius : 0;
    c = radius > 1e-290 ? along / radius : 1;
    const below = load<f64>(d + lower) - moved,
      mixed = (load<f64>(d + upper) - below) * s + 2 * c * between;
    moved = s * mixed;
    along = c * mixed - between;
    store<f64>(d + lower, below + moved);
    if (vectors) {
      const row = vectors + (upper >> 3) * stride;
      inline.always(rotateRows(row, row + stride, length, c, s));
    }
  }
  store<f64>(d + first, load<f64>(d + first) - moved);
  store<f64>(e + first, along);
}

/**
 * Iterates until d[index] is an eigenvalue, given that those before it are. The n rows of `vectors` are rotated along,
 * unless that is 0. Returns 0 if it does not converge.
 */
export function isolateEigenvalue(d: usize, e: usize, n: i32, index: i32, vectors: usize, stride: usize): i32 {
  const first = usize(index) << 3,
    end = usize(n - 1) << 3;
  for (let sweeps = 0; sweeps < MAXIMUM_SWEEPS; sweeps++) {
    let last = first;
    for (; last < end; last += 8) {
      const beside = abs(load<f64>(d + last)) + abs(load<f64>(d + last, 8));
      if (abs(load<f64>(e + last)) <= ROUNDING * beside + NEGLIGIBLE) {
        store<f64>(e + last, 0);
        break;
      }
    }
    if (last === first) return 1;
    sweep(d, e, first, last, vectors, stride, n);
  }
  return 0;
}
