/** The kernels of `src/ensemble/llg.ts`, in single or double precision. */
import { all, dot, entry, get, mul, plus, rowBytes } from '@spindrift/numerics/assembly/lib/lanes';
import { Spin } from './lib/spin';

// prettier-ignore
function eulerAs<T>(from: usize, to: usize, traits: usize, normals: usize, numbers: usize, step: f64): void {
  const h = all<T>(step), root = all<T>(sqrt(step)), damping = entry<T>(numbers, 6);
  for (let at: usize = 0; at < rowBytes<T>(); at += 16) {
    const x = get<T>(from + at, 0), y = get<T>(from + at, 1), z = get<T>(from + at, 2), own = traits + at;
    const xy = get<T>(own, 3), xz = get<T>(own, 4), yz = get<T>(own, 5), noise = mul<T>(get<T>(own, 6), root);
    const bx = plus<T>(h, dot<T>(get<T>(own, 0), xy, xz, x, y, z), noise, Spin.normal<T>(normals, at, 0));
    const by = plus<T>(h, dot<T>(xy, get<T>(own, 1), yz, x, y, z), noise, Spin.normal<T>(normals, at, 1));
    const bz = plus<T>(h, dot<T>(xz, yz, get<T>(own, 2), x, y, z), noise, Spin.normal<T>(normals, at, 2));
    Spin.turn<T>(to + at, x, y, z, bx, by, bz, damping, numbers);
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
