// Elements between determinants of non-orthogonal orbitals. `src/determinants.ts` lays out the tables.

function i32At(table: usize, index: i32): i32 {
  return load<i32>(table + (usize(index) << 2));
}

function f64At(table: usize, index: i32): f64 {
  return load<f64>(table + (usize(index) << 3));
}

/** The overlap of the strings i and j of one spin. */
function minorOf(spin: usize, i: i32, j: i32): f64 {
  return f64At(load<u32>(spin, 16), i * load<i32>(spin, 28) + j);
}

/** Gives the energy of one spin alone, and leaves its cofactors and their p·n + q in its scratch space. */
function oneSpin(spin: usize, i: i32, j: i32, n: i32, oneBody: usize, twoBody: usize): f64 {
  const k = load<i32>(spin),
    orbitals: usize = load<u32>(spin, 4),
    rests: usize = load<u32>(spin, 8),
    deeper: usize = load<u32>(spin, 12),
    cofactors: usize = load<u32>(spin, 40),
    pairs: usize = load<u32>(spin, 44);
  let energy: f64 = 0;
  for (let a = 0; a < k; a++) {
    const row = usize(load<u32>(spin, 20)) + (usize(i32At(rests, i * k + a) * load<i32>(spin, 32)) << 3),
      p = i32At(orbitals, i * k + a) * n;
    for (let b = 0; b < k; b++) {
      const cofactor = f64(1 - 2 * ((a + b) & 1)) * f64At(row, i32At(rests, j * k + b)),
        pair = p + i32At(orbitals, j * k + b);
      store<f64>(cofactors + (usize(a * k + b) << 3), cofactor);
      store<i32>(pairs + (usize(a * k + b) << 2), pair);
      energy += cofactor * f64At(oneBody, pair);
    }
  }
  for (let a = 1; a < k; a++) {
    for (let c = 0; c < a; c++) {
      const rest = i32At(deeper, i32At(rests, i * k + a) * (k - 1) + c),
        row = usize(load<u32>(spin, 24)) + (usize(rest * load<i32>(spin, 36)) << 3),
        ofA = pairs + (usize(a * k) << 2),
        ofC = pairs + (usize(c * k) << 2);
      for (let b = 1; b < k; b++) {
        const direct = twoBody + (usize(i32At(ofA, b) * n * n) << 3),
          exchange = twoBody + (usize(i32At(ofC, b) * n * n) << 3),
          others = deeper + (usize(i32At(rests, j * k + b) * (k - 1)) << 2);
        let sum: f64 = 0;
        for (let d = b - 1; d >= 0; d--)
          sum = f64At(row, i32At(others, d)) * (f64At(direct, i32At(ofC, d)) - f64At(exchange, i32At(ofA, d))) - sum;
        energy += (a + b + c) & 1 ? -sum : sum;
      }
    }
  }
  return energy;
}

/** ⟨bra|H|ket⟩ and then ⟨bra|ket⟩, for `count` bras. A determinant is its place in a CI vector. */
export function elements(
  up: usize,
  down: usize,
  n: i32,
  oneBody: usize,
  twoBody: usize,
  bras: usize,
  count: i32,
  ket: i32,
  out: usize,
): void {
  const columns = load<i32>(down, 28),
    upCount = load<i32>(up) * load<i32>(up),
    downCount = load<i32>(down) * load<i32>(down),
    cofactors: usize = load<u32>(down, 40),
    pairs: usize = load<u32>(down, 44),
    bytes = usize(n * n) << 3;
  for (let at = 0; at < count; at++) {
    const bra = i32At(bras, at),
      ofUp = minorOf(up, bra / columns, ket / columns),
      ofDown = minorOf(down, bra % columns, ket % columns);
    let energy =
      ofDown * oneSpin(up, bra / columns, ket / columns, n, oneBody, twoBody) +
      ofUp * oneSpin(down, bra % columns, ket % columns, n, oneBody, twoBody);
    // Four α cofactors at a time; those past the end are zeros.
    for (let a = 0; a < upCount; a += 4) {
      const own = usize(load<u32>(up, 44)) + (usize(a) << 2),
        weights = usize(load<u32>(up, 40)) + (usize(a) << 3),
        r0 = twoBody + usize(load<i32>(own)) * bytes,
        r1 = twoBody + usize(load<i32>(own, 4)) * bytes,
        r2 = twoBody + usize(load<i32>(own, 8)) * bytes,
        r3 = twoBody + usize(load<i32>(own, 12)) * bytes;
      let low = f64x2.splat(0),
        high = low;
      for (let b = 0; b < downCount; b++) {
        const offset = usize(i32At(pairs, b)) << 3,
          cofactor = v128.load64_splat(cofactors + (usize(b) << 3));
        low = f64x2.add(low, f64x2.mul(cofactor, v128.load64_lane(r1 + offset, v128.load64_zero(r0 + offset), 1)));
        high = f64x2.add(high, f64x2.mul(cofactor, v128.load64_lane(r3 + offset, v128.load64_zero(r2 + offset), 1)));
      }
      low = f64x2.add(f64x2.mul(low, v128.load(weights)), f64x2.mul(high, v128.load(weights, 16)));
      energy += f64x2.extract_lane(low, 0) + f64x2.extract_lane(low, 1);
    }
    store<f64>(out + (usize(at) << 3), energy);
    store<f64>(out + (usize(count + at) << 3), ofUp * ofDown);
  }
}

/** The overlaps of sparse vector `own` with those up to it. Vector k has the entries from starts[k] to starts[k + 1]. */
export function sparseOverlaps(
  up: usize,
  down: usize,
  starts: usize,
  strings: usize,
  values: usize,
  own: i32,
  out: usize,
): void {
  for (let i = i32At(starts, own); i < i32At(starts, own + 1); i++) {
    const x = usize(load<u32>(up, 16)) + (usize(i32At(strings, 2 * i) * load<i32>(up, 28)) << 3),
      y = usize(load<u32>(down, 16)) + (usize(i32At(strings, 2 * i + 1) * load<i32>(down, 28)) << 3);
    let at: usize = 0;
    for (let k = 0; k <= own; k++) {
      const end = usize(i32At(starts, k + 1)) << 3;
      let sum: f64 = 0;
      for (; at < end; at += 8)
        sum += load<f64>(values + at) * f64At(x, load<i32>(strings + at)) * f64At(y, load<i32>(strings + at, 4));
      store<f64>(out + (usize(k) << 3), f64At(out, k) + f64At(values, i) * sum);
    }
  }
}

/** The minors of order k from those below, by Laplace's expansion along the first row. */
export function expandMinors(
  overlap: usize,
  n: i32,
  k: i32,
  orbitals: usize,
  rests: usize,
  below: usize,
  belowCount: i32,
  count: i32,
  out: usize,
): void {
  for (let i = 0; i < count; i++) {
    const row = overlap + (usize(i32At(orbitals, i * k) * n) << 3),
      rest = below + (usize(i32At(rests, i * k) * belowCount) << 3);
    for (let j = 0; j < count; j++, out += 8) {
      let sum: f64 = 0;
      for (let at = j * k + k - 1; at >= j * k; at--)
        sum = f64At(row, i32At(orbitals, at)) * f64At(rest, i32At(rests, at)) - sum;
      store<f64>(out, sum);
    }
  }
}
