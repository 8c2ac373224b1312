/**
 * New directions for sites that do not couple to each other. A site's energy is e·b + e·Q·e/2. The heat bath draws
 * from the first part exactly, over-relaxation reflects about b, and a Metropolis test takes in the second part.
 */
import { Random } from '@spindrift/numerics/assembly/lib/random';

/** The bytes of a row of `Random`. */
const ROW: usize = 128;

class Site {
  @inline static row(q: usize, x: f64, y: f64, z: f64): f64 {
    return load<f64>(q) * x + load<f64>(q, 8) * y + load<f64>(q, 16) * z;
  }
}

/** `sites` are places in a plane, padded to a multiple of 4. `own` is Q of each basis site, and `work` four rows. */
// prettier-ignore
export function heatBath(sites: usize, count: i32, cells: i32, stride: usize, e: usize, g: usize, own: usize, beta: f64, isReflection: bool, seedLow: u32, seedHigh: u32, stream: u32, draw: u32, work: usize): void {
  for (let i = 0; i < count; i++) {
    if ((i & 3) === 0) {
      Random.words(work, seedLow, seedHigh, stream, v128.load(sites + i * 4), draw);
      const polar = v128.load(work), azimuth = v128.load(work + ROW), test = v128.load(work + 2 * ROW);
      v128.store(work + 3 * ROW, Random.exponential(test));
      if (!isReflection) {
        Random.normalPair(work, f32x4.splat(0.5), azimuth);
        v128.store(work + 2 * ROW, Random.exponential(polar));
        v128.store(work + 2 * ROW, Random.uniform(polar), 16);
      }
    }
    const site = load<i32>(sites + i * 4), lane = work + (i & 3) * 4, q = own + (site / cells) * 72;
    const atX = usize(site) * 8, atY = atX + stride, atZ = atY + stride;
    const ex = load<f64>(e + atX), ey = load<f64>(e + atY), ez = load<f64>(e + atZ);
    const qx = Site.row(q, ex, ey, ez), qy = Site.row(q + 24, ex, ey, ez), qz = Site.row(q + 48, ex, ey, ez);
    let nx = qx - load<f64>(g + atX), ny = qy - load<f64>(g + atY), nz = qz - load<f64>(g + atZ);
    const square = nx * nx + ny * ny + nz * nz;
    let x: f64, y: f64, z: f64;
    if (isReflection) {
      if (square < 1e-200) continue;
      const twice = (2 * (ex * nx + ey * ny + ez * nz)) / square;
      x = twice * nx - ex; y = twice * ny - ey; z = twice * nz - ez;
    } else {
      const strength = sqrt(square), a = beta * strength;
      if (square < 1e-200) nz = 1;
      else { const inverse = 1 / strength; nx *= inverse; ny *= inverse; nz *= inverse; }
      // 1 − cos θ is exponential, cut off at 2: an exponential deviate wrapped round. In a weak field that would lose its digits.
      const u = f64(load<f32>(lane + 2 * ROW, 16));
      let drop = a < 1e-3 ? 2 * u * (1 - a * (1 - u)) : f64(load<f32>(lane + 2 * ROW)) / a;
      drop -= 2 * floor(0.5 * drop);
      const c = f64(load<f32>(lane)), s = f64(load<f32>(lane + ROW));
      const radius = sqrt((drop * (2 - drop)) / (c * c + s * s)), side = copysign(1.0, nz);
      // The reflection that takes −side·ẑ to n.
      const across = (radius * (c * nx + s * ny)) / (1 + side * nz);
      x = radius * c + (1 - drop - across) * nx; y = radius * s + (1 - drop - across) * ny;
      z = (1 - drop) * nz - across * (nz + side);
    }
    const after = x * Site.row(q, x, y, z) + y * Site.row(q + 24, x, y, z) + z * Site.row(q + 48, x, y, z);
    if (0.5 * beta * (after - ex * qx - ey * qy - ez * qz) > f64(load<f32>(lane + 3 * ROW))) continue;
    store<f64>(e + atX, x); store<f64>(e + atY, y); store<f64>(e + atZ, z);
  }
}
