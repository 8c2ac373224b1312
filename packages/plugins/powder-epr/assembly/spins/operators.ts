/**
 * Sparse operators on two eigenproblems at once. `places` holds (row, column) of each entry, and `entries` its real and
 * imaginary pair. Dense matrices are laid out as in `pair-eigen`. `first` and `second` are plain arrays, one for each lane.
 */
import { add, both, Complex, isComplex, mul, Real, sub } from '@spindrift/numerics/assembly/lib/pair';
import { eigenPair } from '@spindrift/numerics/assembly/lib/pair-eigen';

export function clear(at: usize, pairs: usize): void {
  for (const end = at + pairs * 16; at < end; at += 16) v128.store(at, both(0));
}

export function put(first: usize, second: usize, index: usize, value: v128): void {
  v128.store_lane<f64>(first + index * 8, value, 0);
  v128.store_lane<f64>(second + index * 8, value, 1);
}

export function split(from: usize, count: usize, first: usize, second: usize): void {
  for (let i: usize = 0; i < count; i++) put(first, second, i, v128.load(from + i * 16));
}

/** Sums the members of an operator with complex factors. Gives the largest imaginary part. */
export function combine(entries: usize, values: usize, count: usize, members: usize, factors: usize): f64 {
  let largest = both(0);
  for (const end = entries + count * 32; entries < end; entries += 32) {
    let re = both(0),
      im = both(0);
    for (let at = factors; at < factors + members * 32; at += 32, values += 16) {
      const x = v128.load_splat<f64>(values),
        y = v128.load_splat<f64>(values, 8);
      re = add(re, sub(mul(x, v128.load(at)), mul(y, v128.load(at, 16))));
      im = add(im, add(mul(y, v128.load(at)), mul(x, v128.load(at, 16))));
    }
    v128.store(entries, re);
    v128.store(entries, im, 16);
    largest = f64x2.pmax(largest, f64x2.abs(im));
  }
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

export function scatter(
  matrix: usize,
  n: usize,
  places: usize,
  count: usize,
  entries: usize,
  scale0: f64,
  scale1: f64,
): void {
  const scale = f64x2(scale0, scale1),
    im = n * n * 16;
  for (const end = places + count * 8; places < end; places += 8, entries += 32) {
    const at = matrix + (usize(load<u32>(places)) * n + load<u32>(places, 4)) * 16;
    v128.store(at, add(v128.load(at), mul(scale, v128.load(entries))));
    v128.store(at + im, add(v128.load(at + im), mul(scale, v128.load(entries, 16))));
  }
}

export function diagonalise(complex: bool, n: usize, matrix: usize, states: usize, work: usize): void {
  if (complex) eigenPair<Complex>(n, matrix, states, work);
  else eigenPair<Real>(n, matrix, states, work);
}

function meanOf<C>(state: usize, im: usize, places: usize, count: usize, entries: usize): v128 {
  let diagonal = both(0),
    lower = both(0);
  for (const end = places + count * 8; places < end; places += 8, entries += 32) {
    const p = state + load<u32>(places) * 16,
      q = state + load<u32>(places, 4) * 16;
    if (q > p) continue;
    let term = mul(mul(v128.load(p), v128.load(q)), v128.load(entries));
    if (isComplex<C>()) {
      const twist = sub(mul(v128.load(p), v128.load(q + im)), mul(v128.load(p + im), v128.load(q)));
      term = add(term, mul(mul(v128.load(p + im), v128.load(q + im)), v128.load(entries)));
      term = sub(term, mul(twist, v128.load(entries, 16)));
    }
    if (p === q) diagonal = add(diagonal, term);
    else lower = add(lower, term);
  }
  return add(diagonal, add(lower, lower));
}

/** ⟨u|O|u⟩ of a Hermitian operator. */
export function means(
  complex: bool,
  n: usize,
  states: usize,
  places: usize,
  count: usize,
  entries: usize,
  first: usize,
  second: usize,
): void {
  const im = n * n * 16;
  for (let u: usize = 0; u < n; u++, states += n * 16)
    put(
      first,
      second,
      u,
      complex ? meanOf<Complex>(states, im, places, count, entries) : meanOf<Real>(states, im, places, count, entries),
    );
}

function sandwichAs<C>(
  n: usize,
  states: usize,
  places: usize,
  count: usize,
  entries: usize,
  image: usize,
  out: usize,
): void {
  const stride = n * 16,
    im = n * stride;
  for (let u: usize = 0; u < n; u++) {
    clear(image, 2 * n);
    for (let k: usize = 0; k < count; k++) {
      const to = image + load<u32>(places + k * 8) * 32,
        from = states + u * stride + load<u32>(places + k * 8, 4) * 16,
        x = v128.load(entries + k * 32),
        y = v128.load(entries + k * 32, 16);
      let re = mul(x, v128.load(from)),
        imaginary = mul(y, v128.load(from));
      if (isComplex<C>()) {
        re = sub(re, mul(y, v128.load(from + im)));
        imaginary = add(imaginary, mul(x, v128.load(from + im)));
      }
      v128.store(to, add(v128.load(to), re));
      v128.store(to, add(v128.load(to, 16), imaginary), 16);
    }
    for (let v = u; v < n; v++) {
      let re = both(0),
        imaginary = both(0);
      for (let at = states + v * stride, from = image, end = at + stride; at < end; at += 16, from += 32) {
        const a = v128.load(at),
          x = v128.load(from),
          y = v128.load(from, 16);
        if (isComplex<C>()) {
          const b = v128.load(at + im);
          re = add(re, add(mul(a, x), mul(b, y)));
          imaginary = add(imaginary, sub(mul(a, y), mul(b, x)));
        } else {
          re = add(re, mul(a, x));
          imaginary = add(imaginary, mul(a, y));
        }
      }
      v128.store(out + v * stride + u * 16, re);
      v128.store(out + v * stride + u * 16 + im, imaginary);
    }
  }
}

/** ⟨v|O|u⟩ for u ≤ v, as the lower triangle of `out`. `image` is scratch of 2n pairs. */
export function sandwich(
  complex: bool,
  n: usize,
  states: usize,
  places: usize,
  count: usize,
  entries: usize,
  image: usize,
  out: usize,
): void {
  if (complex) sandwichAs<Complex>(n, states, places, count, entries, image, out);
  else sandwichAs<Real>(n, states, places, count, entries, image, out);
}

/** Adds the squared sizes below the diagonal, by rows, to what is there unless `isFirst`. */
export function addSquares(n: usize, matrix: usize, isFirst: bool, first: usize, second: usize): void {
  const im = n * n * 16;
  for (let v: usize = 1, pair: usize = 0; v < n; v++)
    for (let at = matrix + v * n * 16, end = at + v * 16; at < end; at += 16, pair++) {
      const square = add(mul(v128.load(at), v128.load(at)), mul(v128.load(at + im), v128.load(at + im)));
      put(
        first,
        second,
        pair,
        isFirst ? square : add(square, f64x2(load<f64>(first + pair * 8), load<f64>(second + pair * 8))),
      );
    }
}
