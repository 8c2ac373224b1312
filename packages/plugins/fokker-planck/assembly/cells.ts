/** The kernel of `src/cells/chain.ts`. Arrays are f64, of an even length, with a zero before and after. */

function sum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/**
 * Takes `steps` steps p_i ← fromBelow_i·p_{i−1} + stay_i·p_i + fromAbove_i·p_{i+1}. Before step k it adds weights[k]·p
 * to `mean`, and stores the sums of p over its two halves and of heights·p as entries 3k… of `records`. With
 * `heights` 0 the last is left out.
 */
// prettier-ignore
export function walk(cells: usize, steps: usize, p: usize, spare: usize, fromBelow: usize, stay: usize, fromAbove: usize, heights: usize, weights: usize, mean: usize, records: usize): void {
  const half = cells * 4;
  for (let k: usize = 0; k < steps; k++, records += 24) {
    const weight = v128.load64_splat(weights + 8 * k);
    let height = f64x2.splat(0);
    for (let side: usize = 0; side < 2; side++) {
      let mass = f64x2.splat(0);
      for (let at = side * half, end = at + half; at < end; at += 16) {
        const here = v128.load(p + at);
        const moved = f64x2.add(f64x2.mul(v128.load(fromBelow + at), v128.load(p + at - 8)), f64x2.mul(v128.load(fromAbove + at), v128.load(p + at + 8)));
        v128.store(spare + at, f64x2.add(moved, f64x2.mul(v128.load(stay + at), here)));
        mass = f64x2.add(mass, here);
      }
      store<f64>(records + 8 * side, sum(mass));
    }
    if (heights !== 0)
      for (let at: usize = 0; at < 2 * half; at += 16) height = f64x2.add(height, f64x2.mul(v128.load(heights + at), v128.load(p + at)));
    store<f64>(records, sum(height), 16);
    if (f64x2.extract_lane(weight, 0) > 0)
      for (let at: usize = 0; at < 2 * half; at += 16) v128.store(mean + at, f64x2.add(v128.load(mean + at), f64x2.mul(weight, v128.load(p + at))));
    const held = p;
    p = spare;
    spare = held;
  }
}
