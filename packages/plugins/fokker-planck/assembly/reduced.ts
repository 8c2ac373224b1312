/** The kernels of `src/trajectories/reduced.ts`, in single or double precision. */
import {
  add,
  all,
  entry,
  get,
  mad,
  minus,
  mul,
  plus,
  put,
  rowBytes,
  Series,
  sub,
} from '@spindrift/numerics/assembly/lib/lanes';
import { Spin } from '@spindrift/macrospin/assembly/lib/spin';

// prettier-ignore
function eulerAs<T>(from: usize, to: usize, normals: usize, numbers: usize, step: f64): void {
  // The drive is γ′B_z, the constant force, and 10 pairs of Fourier coefficients.
  const harmonics = usize(load<T>(numbers, 25 * sizeof<T>())), damping = entry<T>(numbers, 22);
  const stiffness = mul<T>(entry<T>(numbers, 23), all<T>(step)), noise = mul<T>(entry<T>(numbers, 24), all<T>(sqrt(step)));
  for (let at: usize = 0; at < rowBytes<T>(); at += 16) {
    const angle = get<T>(from + at, 0), z = get<T>(from + at, 1);
    const eighth = mul<T>(angle, all<T>(0.125)), square = mul<T>(eighth, eighth);
    let cos = Series.cos<T>(square), sin = mul<T>(eighth, Series.sinc<T>(square));
    for (let i = 0; i < 3; i++) {
      const twice = add<T>(sin, sin), next = sub<T>(all<T>(1), mul<T>(twice, sin));
      sin = mul<T>(twice, cos);
      cos = next;
    }
    let force = add<T>(entry<T>(numbers, 1), plus<T>(entry<T>(numbers, 2), cos, entry<T>(numbers, 3), sin));
    for (let k: usize = 2, c = cos, s = sin; k <= harmonics; k++) {
      const next = minus<T>(c, cos, s, sin);
      s = plus<T>(s, cos, c, sin);
      c = next;
      force = add<T>(force, plus<T>(entry<T>(numbers, 2 * k), c, entry<T>(numbers, 2 * k + 1), s));
    }
    const turn = sub<T>(mul<T>(stiffness, z), entry<T>(numbers, 0));
    put<T>(to + at, 0, add<T>(angle, mad<T>(noise, Spin.normal<T>(normals, at, 0), sub<T>(turn, mul<T>(damping, force)))));
    put<T>(to + at, 1, add<T>(z, sub<T>(mul<T>(noise, Spin.normal<T>(normals, at, 1)), mad<T>(damping, turn, force))));
  }
}

// prettier-ignore
function meanAs<T>(state: usize, other: usize): void {
  const half = all<T>(0.5);
  for (let at: usize = 0; at < rowBytes<T>(); at += 16) {
    const angle = mul<T>(half, add<T>(get<T>(state + at, 0), get<T>(other + at, 0)));
    const turns = v128.nearest<T>(mul<T>(angle, all<T>(0.5 / Math.PI)));
    put<T>(state + at, 0, mad<T>(turns, all<T>(-2 * Math.PI), angle));
    put<T>(state + at, 1, mul<T>(half, add<T>(get<T>(state + at, 1), get<T>(other + at, 1))));
  }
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
