/** From the amplitudes between two sets of levels to sticks on a grid. Arrays may be read one number past their ends. */

/** sums += factor·values² */
// prettier-ignore
export function addSquares(sums: usize, values: usize, count: i32, factor: f64): void {
  const factors = f64x2.splat(factor);
  for (let q: usize = 0, bytes = usize(count) << 3; q < bytes; q += 16) {
    const own = v128.load(values + q);
    v128.store(sums + q, f64x2.add(v128.load(sums + q), f64x2.mul(factors, f64x2.mul(own, own))));
  }
}

/**
 * Lists pairs of a position and an intensity, and gives their number. `left` and `right` hold the energies of the rows and
 * columns and, `stride` bytes on, their occupancies; the energy after the last column is NaN. An intensity is
 * strength·ν^power·(upper·n′ + lower·n″ + a constant), which is `rising` if the row is the upper level and else `falling`.
 * With `isOneSided` it always is.
 */
// prettier-ignore
export function selectLines(
  lines: usize, strengths: usize, left: usize, right: usize, stride: usize, rows: i32, columns: i32, isOneSided: i32,
  power: i32, upper: f64, lower: f64, rising: f64, falling: f64,
  lowest: f64, highest: f64, least: f64, faint: f64, minIntensity: f64,
): i32 {
  const width = usize(columns) << 3, zero = f64x2.splat(0);
  let to = lines;
  for (let i = 0; i < rows; i++, left += 8, strengths += width) {
    const energy = v128.load64_splat(left), own = load<f64>(left + stride);
    const asUpper = f64x2.splat(upper * own + rising), asLower = f64x2.splat(lower * own + falling);
    for (let q: usize = 0; q < width; q += 16) {
      const strength = v128.load(strengths + q), other = v128.load(right + stride + q);
      const seen = f64x2.ge(f64x2.mul(strength, f64x2.add(f64x2.splat(own), other)), f64x2.splat(faint));
      let kept = v128.and(seen, f64x2.gt(strength, f64x2.splat(least)));
      if (!v128.any_true(kept)) continue;
      const position = f64x2.sub(energy, v128.load(right + q)), size = isOneSided ? position : f64x2.abs(position);
      let intensity = f64x2.mul(strength, v128.bitselect(
        f64x2.add(asUpper, f64x2.mul(f64x2.splat(lower), other)),
        f64x2.add(asLower, f64x2.mul(f64x2.splat(upper), other)),
        f64x2.gt(position, zero),
      ));
      for (let k = 0; k < power; k++) intensity = f64x2.mul(intensity, size);
      kept = v128.and(kept, f64x2.ge(f64x2.abs(intensity), f64x2.splat(minIntensity)));
      kept = v128.and(kept, v128.and(f64x2.ge(size, f64x2.splat(lowest)), f64x2.le(size, f64x2.splat(highest))));
      const lanes = i64x2.bitmask(kept);
      v128.store(to, v128.shuffle<f64>(size, intensity, 0, 2));
      to += usize(lanes & 1) << 4;
      v128.store(to, v128.shuffle<f64>(size, intensity, 1, 3));
      to += usize(lanes & 2) << 3;
    }
  }
  return i32((to - lines) >> 4);
}

/**
 * Shares each line from `low` to `high` among six nodes, with Lagrange's weights; node k lies at (first + k)·step. The
 * other lines move to the front, and it gives their number.
 */
// prettier-ignore
export function spreadLines(sums: usize, lines: usize, count: i32, low: f64, high: f64, step: f64, first: f64): i32 {
  let rest = lines;
  for (let at = lines, end = lines + (usize(count) << 4); at < end; at += 16) {
    const position = load<f64>(at);
    if (position < low || position > high) {
      v128.store(rest, v128.load(at));
      rest += 16;
      continue;
    }
    const place = position / step - first, node = floor(place), t = f64x2.splat(place - node);
    // The distances from the nodes −2 … 3. A weight is the product of those from the five others.
    const a = f64x2.add(t, f64x2(2, 1)), b = f64x2.add(t, f64x2(0, -1)), c = f64x2.add(t, f64x2(-2, -3));
    const sa = v128.shuffle<f64>(a, a, 1, 0), sb = v128.shuffle<f64>(b, b, 1, 0), sc = v128.shuffle<f64>(c, c, 1, 0);
    const pa = f64x2.mul(a, sa), pb = f64x2.mul(b, sb), pc = f64x2.mul(c, sc), intensity = v128.load64_splat(at, 8);
    const to = sums + (usize(i32(node) - 2) << 3);
    const wa = f64x2.mul(f64x2.mul(sa, f64x2(-1.0 / 120, 1.0 / 24)), f64x2.mul(pb, pc));
    const wb = f64x2.mul(f64x2.mul(sb, f64x2(-1.0 / 12, 1.0 / 12)), f64x2.mul(pa, pc));
    const wc = f64x2.mul(f64x2.mul(sc, f64x2(-1.0 / 24, 1.0 / 120)), f64x2.mul(pa, pb));
    v128.store(to, f64x2.add(v128.load(to), f64x2.mul(intensity, wa)));
    v128.store(to, f64x2.add(v128.load(to, 16), f64x2.mul(intensity, wb)), 16);
    v128.store(to, f64x2.add(v128.load(to, 32), f64x2.mul(intensity, wc)), 32);
  }
  return i32((rest - lines) >> 4);
}
