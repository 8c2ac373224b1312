/** The moments of `src/motion/boltzmann.ts`, two rings at a time. Pointers step through vectors. */
import { set } from './dense';
import { exponential } from './exponential';

/** e^(−x)·I_m(x) for m ≤ degree, by Miller's downward recurrence and I₀ + 2ΣI_m = e^x. Returns a factor that they lack. */
// prettier-ignore
function scaledBessels(x: v128, degree: i32, into: usize): v128 {
  const twice = f64x2.div(f64x2.splat(2), f64x2.pmax(x, f64x2.splat(1e-30)));
  const largest = max(f64x2.extract_lane(x, 0), f64x2.extract_lane(x, 1));
  let above = f64x2.splat(0), value = f64x2.splat(1), sum = above;
  for (let m = max(degree + 4, 7 + i32(7 * sqrt(largest))); m > 0; m--) {
    if (m <= degree) v128.store(into + 16 * usize(m), value);
    sum = f64x2.add(sum, value);
    const below = f64x2.add(above, f64x2.mul(f64x2.mul(f64x2.splat(m), twice), value));
    above = value;
    value = below;
    if (!v128.any_true(f64x2.gt(value, f64x2.splat(1e200)))) continue;
    for (let k = m; k <= degree; k++) v128.store(into + 16 * usize(k), f64x2.div(v128.load(into + 16 * usize(k)), value));
    sum = f64x2.div(sum, value);
    above = f64x2.div(above, value);
    value = f64x2.splat(1);
  }
  v128.store(into, value);
  return f64x2.div(f64x2.splat(1), f64x2.add(value, f64x2.add(sum, sum)));
}

function exponentAt(ring: usize, barrier: f64, across: f64, along: f64): v128 {
  const height = v128.load(ring);
  const axial = f64x2.mul(f64x2.add(f64x2.mul(f64x2.splat(barrier), height), f64x2.splat(abs(along))), height);
  return f64x2.add(axial, f64x2.mul(f64x2.splat(across), v128.load(ring, 16)));
}

/**
 * For each pair, `rings` holds the heights, the radii, and the weighted polar parts by m and then l. `scratch` takes
 * one vector for each moment and each m.
 */
// prettier-ignore
export function boltzmannMoments(moments: usize, rings: usize, pairs: i32, degree: i32, barrier: f64, across: f64, along: f64, scratch: usize): void {
  const bytes = usize(8 * (degree + 1) * (degree + 2)), stride = bytes + 32, end = rings + usize(pairs) * stride;
  let tops = f64x2.splat(0);
  for (let ring = rings; ring < end; ring += stride) tops = f64x2.pmax(tops, inline.always(exponentAt(ring, barrier, across, along)));
  const top = f64x2.splat(max(f64x2.extract_lane(tops, 0), f64x2.extract_lane(tops, 1))), bessels = scratch + bytes;
  memory.fill(scratch, 0, bytes);
  for (let ring = rings; ring < end; ring += stride) {
    const exponent = f64x2.sub(inline.always(exponentAt(ring, barrier, across, along)), top);
    if (!v128.any_true(f64x2.gt(exponent, f64x2.splat(-50)))) continue;
    const mirrored = f64x2.sub(exponent, f64x2.mul(f64x2.splat(2 * abs(along)), v128.load(ring)));
    const near = inline.always(exponential<f64>(exponent)), far = inline.always(exponential<f64>(mirrored));
    const scale = scaledBessels(f64x2.mul(f64x2.splat(across), v128.load(ring, 16)), degree, bessels);
    const even = f64x2.add(near, far), odd = along < 0 ? f64x2.sub(far, near) : f64x2.sub(near, far);
    for (let m = 0, k: usize = 0; m <= degree; m++) {
      const bessel = f64x2.mul(scale, v128.load(bessels + 16 * usize(m)));
      for (let l = m, own = f64x2.mul(even, bessel), next = f64x2.mul(odd, bessel); l <= degree; l++, k += 16) {
        v128.store(scratch + k, f64x2.add(v128.load(scratch + k), f64x2.mul(own, v128.load(ring + k, 32))));
        const used = own;
        own = next;
        next = used;
      }
    }
  }
  const norm = 1 / (load<f64>(scratch) + load<f64>(scratch, 8));
  for (let m = 0, sum = scratch; m <= degree; m++)
    for (let l = m; l <= degree; l++, sum += 16) set(moments, ((l * (l + 1)) >> 1) + m, norm * (load<f64>(sum) + load<f64>(sum, 8)));
}
