/** The kernel of `src/trajectories/fused.ts`, in single or double precision. */
import { Spin } from '@spindrift/macrospin/assembly/lib/spin';
import { add, dot, entry, get, LANES, mad, minus, mul, put, rowBytes } from '@spindrift/numerics/assembly/lib/lanes';

/** If `Axial` has one byte, Q has only its entry zz. */
// prettier-ignore
function stepAs<T, Axial>(state: usize, normals: usize, numbers: usize): void {
  const damping = entry<T>(numbers, 13), noise = entry<T>(numbers, 12), scratch = state + 3 * rowBytes<T>();
  // Short loops let their turns overlap.
  for (let at: usize = 0; at < rowBytes<T>(); at += 16) {
    const bx = mul<T>(noise, Spin.normal<T>(normals, at, 0)), by = mul<T>(noise, Spin.normal<T>(normals, at, 1)), bz = mul<T>(noise, Spin.normal<T>(normals, at, 2));
    put<T>(scratch + at, 3, add<T>(bx, entry<T>(numbers, 0)));
    put<T>(scratch + at, 4, add<T>(by, entry<T>(numbers, 1)));
    put<T>(scratch + at, 5, add<T>(bz, entry<T>(numbers, 2)));
    put<T>(scratch + at, 6, mad<T>(damping, bx, entry<T>(numbers, 3)));
    put<T>(scratch + at, 7, mad<T>(damping, by, entry<T>(numbers, 4)));
    put<T>(scratch + at, 8, mad<T>(damping, bz, entry<T>(numbers, 5)));
  }
  for (let from = state; from <= scratch; from += scratch - state) {
    for (let at: usize = 0; at < rowBytes<T>(); at += 16) {
      const x = get<T>(from + at, 0), y = get<T>(from + at, 1), z = get<T>(from + at, 2), to = scratch + at;
      let bx = get<T>(to, 3), by = get<T>(to, 4), px = get<T>(to, 6), py = get<T>(to, 7), qz = mul<T>(entry<T>(numbers, 8), z);
      if (sizeof<Axial>() > 1) {
        const xy = entry<T>(numbers, 9), xz = entry<T>(numbers, 10), yz = entry<T>(numbers, 11);
        const qx = dot<T>(entry<T>(numbers, 6), xy, xz, x, y, z), qy = dot<T>(xy, entry<T>(numbers, 7), yz, x, y, z);
        qz = mad<T>(xz, x, mad<T>(yz, y, qz));
        bx = add<T>(bx, qx); by = add<T>(by, qy);
        px = mad<T>(damping, qx, px); py = mad<T>(damping, qy, py);
      }
      const pz = mad<T>(damping, qz, get<T>(to, 8));
      const ox = add<T>(bx, minus<T>(y, pz, z, py)), oy = add<T>(by, minus<T>(z, px, x, pz));
      const oz = add<T>(add<T>(qz, get<T>(to, 5)), minus<T>(x, py, y, px));
      put<T>(to, 0, add<T>(x, minus<T>(oy, z, oz, y)));
      put<T>(to, 1, add<T>(y, minus<T>(oz, x, ox, z)));
      put<T>(to, 2, add<T>(z, minus<T>(ox, y, oy, x)));
    }
  }
  for (let at: usize = 0; at < rowBytes<T>(); at += 16) Spin.mean<T>(state + at, scratch + at);
}

/** `state` has 12 rows: m, then room for work. `normals` has three rows for each step. */
// prettier-ignore
export function advance(single: bool, axial: bool, steps: usize, state: usize, normals: usize, numbers: usize): void {
  for (const end = normals + 12 * LANES * steps; normals < end; normals += 12 * LANES) {
    if (single && axial) stepAs<f32, u8>(state, normals, numbers);
    else if (single) stepAs<f32, u16>(state, normals, numbers);
    else if (axial) stepAs<f64, u8>(state, normals, numbers);
    else stepAs<f64, u16>(state, normals, numbers);
  }
}
