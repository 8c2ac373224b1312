// A site is three i32: its first orbital, its first product, and its number of orbitals, which is 1 or 4.

function entry(matrix: usize, index: i32): usize {
  return matrix + (usize(index) << 3);
}

function pairOf(p: i32, q: i32): i32 {
  return ((max(p, q) * (max(p, q) + 1)) >> 1) + min(p, q);
}

/** sum + x·(the entries at `first` and `second`) */
function plus(sum: v128, x: v128, first: usize, second: usize): v128 {
  return f64x2.add(sum, f64x2.mul(x, v128.load64_lane(second, v128.load64_zero(first), 1)));
}

/** field = −½ Σ P_λσ (μλ|νσ), in the blocks on and below the diagonal. `count` is the number of products. */
function exchange(
  sites: usize,
  atoms: i32,
  size: i32,
  count: i32,
  repulsion: usize,
  density: usize,
  field: usize,
): void {
  const half = f64x2.splat(-0.5);
  for (let a = sites, end = sites + usize(12 * atoms); a < end; a += 12) {
    const rows = load<i32>(a, 8);
    for (let b = sites; b <= a; b += 12) {
      const corner = load<i32>(a) * size + load<i32>(b),
        block = load<i32>(a, 4) * count + load<i32>(b, 4);
      for (let p = 0; p < rows; p++) {
        const to = inline.always(entry(field, corner + p * size));
        let low = f64x2.splat(0),
          high = low,
          single: f64 = 0;
        for (let r = 0; r < rows; r++) {
          const w = inline.always(entry(repulsion, block + inline.always(pairOf(p, r)) * count)),
            from = inline.always(entry(density, corner + r * size));
          if (load<i32>(b, 8) === 1) {
            single += load<f64>(w) * load<f64>(from);
            continue;
          }
          // The ten products are the lower triangle of a symmetric 4 × 4 matrix.
          const s = v128.load64_splat(from),
            x = v128.load64_splat(from, 8),
            y = v128.load64_splat(from, 16),
            z = v128.load64_splat(from, 24);
          low = f64x2.add(low, f64x2.add(f64x2.mul(s, v128.load(w)), f64x2.mul(x, v128.load(w, 8))));
          low = f64x2.add(low, f64x2.add(f64x2.mul(y, v128.load(w, 24)), f64x2.mul(z, v128.load(w, 48))));
          high = inline.always(plus(inline.always(plus(high, s, w + 24, w + 48)), x, w + 32, w + 56));
          high = f64x2.add(inline.always(plus(high, y, w + 40, w + 64)), f64x2.mul(z, v128.load(w, 64)));
        }
        if (load<i32>(b, 8) === 1) store<f64>(to, -0.5 * single);
        else {
          v128.store(to, f64x2.mul(half, low));
          v128.store(to, f64x2.mul(half, high), 16);
        }
      }
    }
  }
}

/** field = G[density]. `places` has μ·size + ν for each product, with μ ≥ ν; `charges` is scratch. */
export function meanField(
  sites: usize,
  atoms: i32,
  size: i32,
  places: usize,
  count: i32,
  repulsion: usize,
  density: usize,
  charges: usize,
  field: usize,
): void {
  exchange(sites, atoms, size, count, repulsion, density, field);
  for (let m = 0; m < count; m++) {
    const place = load<i32>(places + (usize(m) << 2));
    store<f64>(entry(charges, m), (place % (size + 1) ? 2 : 1) * load<f64>(entry(density, place)));
  }
  const bytes = usize(count) << 3;
  for (let m = 0, row = repulsion; m < count; m++, row += bytes) {
    let s0 = f64x2.splat(0),
      s1 = s0,
      at: usize = 0;
    for (; at + 32 <= bytes; at += 32) {
      s0 = f64x2.add(s0, f64x2.mul(v128.load(row + at), v128.load(charges + at)));
      s1 = f64x2.add(s1, f64x2.mul(v128.load(row + at, 16), v128.load(charges + at, 16)));
    }
    s0 = f64x2.add(s0, s1);
    let sum = f64x2.extract_lane(s0, 0) + f64x2.extract_lane(s0, 1);
    for (; at < bytes; at += 8) sum += load<f64>(row + at) * load<f64>(charges + at);
    const to = entry(field, load<i32>(places + (usize(m) << 2)));
    store<f64>(to, load<f64>(to) + sum);
  }
  for (let i = 0; i < size; i++)
    for (let j = 0; j < i; j++)
      store<f64>(inline.always(entry(field, j * size + i)), load<f64>(inline.always(entry(field, i * size + j))));
}
