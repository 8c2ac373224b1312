/** The kernels of `src/stochastic/model.ts`, in single or double precision. */
import {
  add,
  all,
  dot,
  entry,
  get,
  mad,
  minus,
  mul,
  plus,
  put,
  rowBytes,
  sub,
} from '@spindrift/numerics/assembly/lib/lanes';
import { Spin } from '@spindrift/macrospin/assembly/lib/spin';
import { exponential } from './implicit/exponential';

// prettier-ignore
function eulerAs<T>(from: usize, to: usize, traits: usize, normals: usize, numbers: usize, step: f64): void {
  const hx = entry<T>(numbers, 0), hy = entry<T>(numbers, 1), hz = entry<T>(numbers, 2), root = all<T>(sqrt(step));
  for (let at: usize = 0; at < rowBytes<T>(); at += 16) {
    const x = get<T>(from + at, 0), y = get<T>(from + at, 1), z = get<T>(from + at, 2);
    const torque = get<T>(traits + at, 0), noise = mul<T>(get<T>(traits + at, 1), root);
    const ox = plus<T>(torque, minus<T>(y, hz, z, hy), noise, Spin.normal<T>(normals, at, 0));
    const oy = plus<T>(torque, minus<T>(z, hx, x, hz), noise, Spin.normal<T>(normals, at, 1));
    const oz = plus<T>(torque, minus<T>(x, hy, y, hx), noise, Spin.normal<T>(normals, at, 2));
    put<T>(to + at, 0, add<T>(x, minus<T>(oy, z, oz, y)));
    put<T>(to + at, 1, add<T>(y, minus<T>(oz, x, ox, z)));
    put<T>(to + at, 2, add<T>(z, minus<T>(ox, y, oy, x)));
  }
}

// prettier-ignore
function jumpAs<T>(state: usize, traits: usize, normals: usize, numbers: usize, step: f64): void {
  const one = all<T>(1), zero = all<T>(0), length = all<T>(step);
  for (let at: usize = 0; at < rowBytes<T>(); at += 16) {
    const x = get<T>(state + at, 0), y = get<T>(state + at, 1), z = get<T>(state + at, 2), own = traits + at;
    const now = dot<T>(x, y, z, entry<T>(numbers, 0), entry<T>(numbers, 1), entry<T>(numbers, 2));
    const change = dot<T>(x, y, z, entry<T>(numbers, 3), entry<T>(numbers, 4), entry<T>(numbers, 5));
    const lag = v128.div<T>(one, mad<T>(length, get<T>(own, 4), all<T>(2)));
    const energy = mul<T>(get<T>(own, 2), sub<T>(v128.div<T>(now, length), mul<T>(lag, change)));
    const small = inline.always(exponential<T>(v128.pmax<T>(mul<T>(v128.abs<T>(energy), all<T>(-2)), all<T>(-40))));
    const large = inline.always(exponential<T>(v128.pmin<T>(v128.pmax<T>(add<T>(v128.abs<T>(energy), get<T>(own, 3)), all<T>(-40)), all<T>(40))));
    const tries = v128.pmin<T>(mul<T>(mul<T>(length, large), add<T>(one, small)), all<T>(40));
    const mixed = v128.bitselect(
      mul<T>(tries, mad<T>(tries, all<T>(-0.5), one)),
      sub<T>(one, inline.always(exponential<T>(v128.neg<T>(tries)))),
      v128.lt<T>(tries, all<T>(1e-3)),
    );
    const a = Spin.normal<T>(normals, at, 3), b = Spin.normal<T>(normals, at, 4);
    const uniform = inline.always(exponential<T>(mul<T>(plus<T>(a, a, b, b), all<T>(-0.5))));
    const share = v128.bitselect(small, one, v128.gt<T>(energy, zero));
    const sign = v128.bitselect(all<T>(-1), one, v128.lt<T>(mul<T>(uniform, add<T>(one, small)), mul<T>(mixed, share)));
    put<T>(state + at, 0, mul<T>(x, sign));
    put<T>(state + at, 1, mul<T>(y, sign));
    put<T>(state + at, 2, mul<T>(z, sign));
  }
}

// prettier-ignore
export function euler(single: bool, from: usize, to: usize, traits: usize, normals: usize, numbers: usize, step: f64): void {
  if (single) eulerAs<f32>(from, to, traits, normals, numbers, step);
  else eulerAs<f64>(from, to, traits, normals, numbers, step);
}

export function mean(single: bool, state: usize, other: usize): void {
  if (single) for (let at: usize = 0; at < rowBytes<f32>(); at += 16) Spin.mean<f32>(state + at, other + at);
  else for (let at: usize = 0; at < rowBytes<f64>(); at += 16) Spin.mean<f64>(state + at, other + at);
}

export function jump(single: bool, state: usize, traits: usize, normals: usize, numbers: usize, step: f64): void {
  if (single) jumpAs<f32>(state, traits, normals, numbers, step);
  else jumpAs<f64>(state, traits, normals, numbers, step);
}
