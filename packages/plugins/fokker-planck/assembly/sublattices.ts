/** The kernels of `src/trajectories/sublattices.ts`, in single or double precision. */
import { add, all, entry, get, mad, mul, plus, rowBytes, sub } from '@spindrift/numerics/assembly/lib/lanes';
import { Spin } from '@spindrift/macrospin/assembly/lib/spin';

class Sublattice {
  /** Steps m in the field of the next sublattice n and the previous one p. `J` and the rest hold −J, D, 2K and the noise. */
  // prettier-ignore
  @inline static step<T>(to: usize, x: v128, y: v128, z: v128, nx: v128, ny: v128, nz: v128, px: v128, py: v128, pz: v128, nextJ: v128, previousJ: v128, D: v128, K: v128, ux: f64, uy: f64, noise: v128, normals: usize, at: usize, row: usize, numbers: usize): void {
    const easy = mul<T>(K, plus<T>(x, all<T>(ux), y, all<T>(uy)));
    const bx = add<T>(plus<T>(nextJ, nx, previousJ, px), plus<T>(D, sub<T>(py, ny), easy, all<T>(ux)));
    const by = add<T>(plus<T>(nextJ, ny, previousJ, py), plus<T>(D, sub<T>(nx, px), easy, all<T>(uy)));
    const bz = plus<T>(nextJ, nz, previousJ, pz);
    Spin.turn<T>(
      to + at + row * rowBytes<T>(), x, y, z,
      mad<T>(noise, Spin.normal<T>(normals, at, row), bx),
      mad<T>(noise, Spin.normal<T>(normals, at, row + 1), by),
      mad<T>(noise, Spin.normal<T>(normals, at, row + 2), bz),
      entry<T>(numbers, 6), numbers,
    );
  }
}

// prettier-ignore
function eulerAs<T>(from: usize, to: usize, normals: usize, numbers: usize, step: f64): void {
  const h = all<T>(step), sine = 0.8660254037844386;
  const J = mul<T>(h, entry<T>(numbers, 7)), strained = mul<T>(h, entry<T>(numbers, 8)), D = mul<T>(h, entry<T>(numbers, 9));
  const K = mul<T>(h, entry<T>(numbers, 10)), noise = mul<T>(all<T>(sqrt(step)), entry<T>(numbers, 11));
  for (let at: usize = 0; at < rowBytes<T>(); at += 16) {
    const x1 = get<T>(from + at, 0), y1 = get<T>(from + at, 1), z1 = get<T>(from + at, 2);
    const x2 = get<T>(from + at, 3), y2 = get<T>(from + at, 4), z2 = get<T>(from + at, 5);
    const x3 = get<T>(from + at, 6), y3 = get<T>(from + at, 7), z3 = get<T>(from + at, 8);
    Sublattice.step<T>(to, x1, y1, z1, x2, y2, z2, x3, y3, z3, strained, J, D, K, -0.5, sine, noise, normals, at, 0, numbers);
    Sublattice.step<T>(to, x2, y2, z2, x3, y3, z3, x1, y1, z1, J, strained, D, K, -0.5, -sine, noise, normals, at, 3, numbers);
    Sublattice.step<T>(to, x3, y3, z3, x1, y1, z1, x2, y2, z2, J, J, D, K, 1, 0, noise, normals, at, 6, numbers);
  }
}

function meanAs<T>(state: usize, other: usize): void {
  for (let rows: usize = 0; rows < 9 * rowBytes<T>(); rows += 3 * rowBytes<T>())
    for (let at = rows; at < rows + rowBytes<T>(); at += 16) Spin.mean<T>(state + at, other + at);
}

// prettier-ignore
export function euler(single: bool, from: usize, to: usize, _traits: usize, normals: usize, numbers: usize, step: f64): void {
  if (single) eulerAs<f32>(from, to, normals, numbers, step);
  else eulerAs<f64>(from, to, normals, numbers, step);
}

export function mean(single: bool, state: usize, other: usize): void {
  if (single) meanAs<f32>(state, other);
  else meanAs<f64>(state, other);
}
