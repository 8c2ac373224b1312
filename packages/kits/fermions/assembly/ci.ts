// A CI vector is a matrix [α string, β string]. A link is four i32: the string J, p·n + q, the packed pair (pq), and
// the sign ⟨I|E_pq|J⟩. Each string I has equally many.

/** α strings in a piece. */
const PIECE: i32 = 8;

function plus(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function total(sum: v128): f64 {
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

export function transpose(from: usize, rows: i32, columns: i32, to: usize): void {
  const step = usize(columns) << 3;
  for (let first = 0; first < rows; first += 8) {
    for (let j = 0; j < columns; j++) {
      let source = from + (usize(first * columns + j) << 3),
        target = to + (usize(j * rows + first) << 3);
      for (const end = target + (usize(min(8, rows - first)) << 3); target < end; target += 8, source += step)
        store<f64>(target, load<f64>(source));
    }
  }
}

/** Whether a square matrix is symmetric to rounding. */
export function isSymmetric(matrix: usize, n: i32): i32 {
  let size: f64 = 0,
    difference: f64 = 0;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      const entry = load<f64>(matrix + (usize(i * n + j) << 3)),
        change = entry - load<f64>(matrix + (usize(j * n + i) << 3));
      size += entry * entry;
      difference += change * change;
    }
  }
  return difference <= 1e-26 * size ? 1 : 0;
}

/** to += fromᵀ, where `to` has these rows and columns. */
export function addTransposed(from: usize, rows: i32, columns: i32, to: usize): void {
  for (let i = 0; i < rows; i++)
    for (let j = 0; j < columns; j++, to += 8)
      store<f64>(to, load<f64>(to) + load<f64>(from + (usize(j * rows + i) << 3)));
}

/** x[Jβ][l] = ket[J_l][Jβ], for the links l of one α string. Rows of x have `width` bytes. */
function gather(ket: usize, columns: i32, links: usize, count: i32, width: usize, x: usize): void {
  const bytes = usize(columns) << 3;
  for (let l = 0; l < count; l += 2) {
    let first = ket + usize(load<i32>(links + (usize(l) << 4))) * bytes,
      second = ket + usize(load<i32>(links + (usize(min(l + 1, count - 1)) << 4))) * bytes;
    for (let to = x + (usize(l) << 3), end = first + bytes; first < end; first += 8, second += 8, to += width)
      v128.store(to, v128.load64_lane(second, v128.load64_zero(first), 1));
  }
}

/**
 * σ[I, K] += Σ (pq|rs) ⟨I|E_pq|J⟩⟨K|E_rs|L⟩ ket[J, L], with only K ≤ I and half the diagonal if `isHalf`.
 * A seat's scratch starts as zeros, and has `columns` + 2·`pairs` rows of the α links rounded up to 8.
 */
export function mixedSpin(
  piece: i32,
  seat: i32,
  ket: usize,
  rows: i32,
  columns: i32,
  alpha: usize,
  alphaCount: i32,
  beta: usize,
  betaCount: i32,
  integrals: usize,
  pairs: i32,
  isHalf: i32,
  scratch: usize,
  sigma: usize,
): void {
  const width = usize((alphaCount + 7) & ~7) << 3,
    x = scratch + usize(seat * (columns + 2 * pairs)) * width,
    w = x + usize(columns) * width,
    negative = usize(pairs) * width;
  for (let i = piece * PIECE; i < min(rows, (piece + 1) * PIECE); i++) {
    const links = alpha + (usize(i * alphaCount) << 4);
    gather(ket, columns, links, alphaCount, width, x);
    for (let l = 0; l < alphaCount; l++) {
      const link = links + (usize(l) << 4),
        sign = f64(load<i32>(link, 12));
      let from = integrals + (usize(load<i32>(link, 8) * pairs) << 3);
      for (let to = w + (usize(l) << 3), end = to + negative; to < end; to += width, from += 8) {
        store<f64>(to, sign * load<f64>(from));
        store<f64>(to + negative, -sign * load<f64>(from));
      }
    }
    let link = beta;
    for (let k = 0, count = isHalf ? i + 1 : columns; k < count; k++) {
      let s0 = f64x2.splat(0),
        s1 = s0,
        s2 = s0,
        s3 = s0;
      for (const last = link + (usize(betaCount) << 4); link < last; link += 16) {
        let a = x + usize(load<i32>(link)) * width,
          b = w + usize(load<i32>(link, 8)) * width + (usize(load<i32>(link, 12) >> 1) & negative);
        const end = a + width;
        do {
          s0 = inline.always(plus(s0, v128.load(a), v128.load(b)));
          s1 = inline.always(plus(s1, v128.load(a, 16), v128.load(b, 16)));
          s2 = inline.always(plus(s2, v128.load(a, 32), v128.load(b, 32)));
          s3 = inline.always(plus(s3, v128.load(a, 48), v128.load(b, 48)));
          a += 64;
          b += 64;
        } while (a < end);
      }
      const at = sigma + (usize(i * columns + k) << 3),
        sum = inline.always(total(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3))));
      store<f64>(at, load<f64>(at) + (isHalf && k === i ? 0.5 : 1) * sum);
    }
  }
}

/** density[(pq), (rs)] += Σ bra[I, K] ⟨I|E_pq|J⟩⟨K|E_rs|L⟩ ket[J, L]. The scratch is as for `mixedSpin`. */
export function mixedDensity(
  bra: usize,
  ket: usize,
  rows: i32,
  columns: i32,
  alpha: usize,
  alphaCount: i32,
  beta: usize,
  betaCount: i32,
  pairs: i32,
  x: usize,
  density: usize,
): void {
  const width = usize((alphaCount + 7) & ~7) << 3,
    w = x + usize(columns) * width;
  for (let i = 0; i < rows; i++) {
    const links = alpha + (usize(i * alphaCount) << 4);
    gather(ket, columns, links, alphaCount, width, x);
    memory.fill(w, 0, usize(pairs) * width);
    let link = beta;
    for (let k = 0; k < columns; k++, bra += 8) {
      const weight = load<f64>(bra);
      for (const last = link + (usize(betaCount) << 4); link < last; link += 16) {
        const factor = f64x2.splat(weight * f64(load<i32>(link, 12)));
        let a = x + usize(load<i32>(link)) * width,
          b = w + usize(load<i32>(link, 8)) * width;
        for (const end = a + width; a < end; a += 64, b += 64) {
          v128.store(b, inline.always(plus(v128.load(b), factor, v128.load(a))));
          v128.store(b, inline.always(plus(v128.load(b, 16), factor, v128.load(a, 16))), 16);
          v128.store(b, inline.always(plus(v128.load(b, 32), factor, v128.load(a, 32))), 32);
          v128.store(b, inline.always(plus(v128.load(b, 48), factor, v128.load(a, 48))), 48);
        }
      }
    }
    for (let l = 0; l < alphaCount; l++) {
      const own = links + (usize(l) << 4),
        sign = f64(load<i32>(own, 12));
      let to = density + (usize(load<i32>(own, 8) * pairs) << 3);
      for (let pair = 0, from = w + (usize(l) << 3); pair < pairs; pair++, from += width, to += 8)
        store<f64>(to, load<f64>(to) + sign * load<f64>(from));
    }
  }
}

/** density[p, q] += Σ ⟨I|E_pq|J⟩ bra[I]·ket[J] */
export function linkProducts(
  bra: usize,
  ket: usize,
  rows: i32,
  columns: i32,
  link: usize,
  count: i32,
  density: usize,
): void {
  const bytes = usize(columns) << 3;
  for (let i = 0; i < rows; i++, bra += bytes) {
    for (let l = 0; l < count; l++, link += 16) {
      const row = ket + usize(load<i32>(link)) * bytes,
        to = density + (usize(load<i32>(link, 4)) << 3);
      let s0 = f64x2.splat(0),
        s1 = s0,
        at: usize = 0;
      for (; at + 32 <= bytes; at += 32) {
        s0 = inline.always(plus(s0, v128.load(bra + at), v128.load(row + at)));
        s1 = inline.always(plus(s1, v128.load(bra + at, 16), v128.load(row + at, 16)));
      }
      let sum = inline.always(total(f64x2.add(s0, s1)));
      for (; at < bytes; at += 8) sum += load<f64>(bra + at) * load<f64>(row + at);
      store<f64>(to, load<f64>(to) + f64(load<i32>(link, 12)) * sum);
    }
  }
}

/** row[target] += sign·factors[index]·row[source], for steps of these four i32; or the transpose of all that. */
export function updateRows(
  matrix: usize,
  columns: i32,
  steps: usize,
  count: i32,
  factors: usize,
  isTransposed: i32,
): void {
  const bytes = usize(columns) << 3;
  for (let k = 0; k < count; k++) {
    const step = steps + (usize(isTransposed ? count - 1 - k : k) << 4),
      factor = f64(load<i32>(step, 12)) * load<f64>(factors + (usize(load<i32>(step, 8)) << 3)),
      both = f64x2.splat(factor);
    let to = matrix + usize(isTransposed ? load<i32>(step, 4) : load<i32>(step)) * bytes,
      from = matrix + usize(isTransposed ? load<i32>(step) : load<i32>(step, 4)) * bytes;
    const end = to + bytes;
    for (; to + 32 <= end; to += 32, from += 32) {
      v128.store(to, inline.always(plus(v128.load(to), both, v128.load(from))));
      v128.store(to, inline.always(plus(v128.load(to, 16), both, v128.load(from, 16))), 16);
    }
    for (; to < end; to += 8, from += 8) store<f64>(to, load<f64>(to) + factor * load<f64>(from));
  }
}

/** out[I, J] += Σ effective[p, q] ⟨I|E_pq|J⟩ + ½ Σ (pq|rs) ⟨I|E_pq E_rs|J⟩, for one spin. */
export function sameSpin(
  links: usize,
  strings: i32,
  count: i32,
  effective: usize,
  integrals: usize,
  pairs: i32,
  out: usize,
): void {
  const bytes = usize(count) << 4;
  for (let i = 0, a = links; i < strings; i++, out += usize(strings) << 3) {
    for (const last = a + bytes; a < last; a += 16) {
      const sign = f64(load<i32>(a, 12)),
        row = integrals + (usize(load<i32>(a, 8) * pairs) << 3),
        own = out + (usize(load<i32>(a)) << 3);
      store<f64>(own, load<f64>(own) + sign * load<f64>(effective + (usize(load<i32>(a, 4)) << 3)));
      for (let b = links + usize(load<i32>(a)) * bytes, end = b + bytes; b < end; b += 16) {
        const to = out + (usize(load<i32>(b)) << 3);
        store<f64>(
          to,
          load<f64>(to) + 0.5 * sign * f64(load<i32>(b, 12)) * load<f64>(row + (usize(load<i32>(b, 8)) << 3)),
        );
      }
    }
  }
}
