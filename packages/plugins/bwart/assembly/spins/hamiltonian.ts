/** H·Δt = Σ slot·entry. The slots are those of `src/trajectory/plan.ts`. */
import { add, all, dot, entry, get, mad, mul, plus, sub } from '@spindrift/numerics/assembly/lib/lanes';
import { CELL, clear } from './matrices';

/** The eight components of Q·T·Qᵀ for each tensor. `rotation` and `values` point into rows of lanes. */
export function turnTensors<T>(to: usize, rotation: usize, values: usize, tensors: usize): void {
  const w = get<T>(rotation, 0),
    x = get<T>(rotation, 1),
    y = get<T>(rotation, 2),
    z = get<T>(rotation, 3);
  const dx = add<T>(x, x),
    dy = add<T>(y, y),
    dz = add<T>(z, z),
    one = all<T>(1),
    root = all<T>(Math.SQRT1_2);
  const a0 = sub<T>(one, plus<T>(y, dy, z, dz)),
    a1 = sub<T>(mul<T>(x, dy), mul<T>(w, dz)),
    a2 = plus<T>(x, dz, w, dy);
  const b0 = plus<T>(x, dy, w, dz),
    b1 = sub<T>(one, plus<T>(x, dx, z, dz)),
    b2 = sub<T>(mul<T>(y, dz), mul<T>(w, dx));
  const c0 = sub<T>(mul<T>(x, dz), mul<T>(w, dy)),
    c1 = plus<T>(y, dz, w, dx),
    c2 = sub<T>(one, plus<T>(x, dx, y, dy));
  for (let t: usize = 0; t < 9 * tensors; t += 9, to += 128) {
    const t0 = get<T>(values, t),
      t1 = get<T>(values, t + 1),
      t2 = get<T>(values, t + 2);
    const t3 = get<T>(values, t + 3),
      t4 = get<T>(values, t + 4),
      t5 = get<T>(values, t + 5);
    const t6 = get<T>(values, t + 6),
      t7 = get<T>(values, t + 7),
      t8 = get<T>(values, t + 8);
    let p = dot<T>(a0, a1, a2, t0, t3, t6),
      q = dot<T>(a0, a1, a2, t1, t4, t7),
      r = dot<T>(a0, a1, a2, t2, t5, t8);
    const xx = dot<T>(p, q, r, a0, a1, a2),
      xy = dot<T>(p, q, r, b0, b1, b2),
      xz = dot<T>(p, q, r, c0, c1, c2);
    p = dot<T>(b0, b1, b2, t0, t3, t6);
    q = dot<T>(b0, b1, b2, t1, t4, t7);
    r = dot<T>(b0, b1, b2, t2, t5, t8);
    const yy = dot<T>(p, q, r, b0, b1, b2),
      yz = dot<T>(p, q, r, c0, c1, c2);
    // Each tensor is traceless, and either symmetric or antisymmetric, so only one of the two sets is ever used.
    const twice = add<T>(root, root);
    v128.store(to, mul<T>(all<T>(-1.224744871391589), add<T>(xx, yy)));
    v128.store(to, mul<T>(root, sub<T>(xx, yy)), 16);
    v128.store(to, mul<T>(twice, xy), 32);
    v128.store(to, mul<T>(twice, xz), 48);
    v128.store(to, mul<T>(twice, yz), 64);
    v128.store(to, v128.neg<T>(mul<T>(twice, yz)), 80);
    v128.store(to, mul<T>(twice, xz), 96);
    v128.store(to, v128.neg<T>(mul<T>(twice, xy)), 112);
  }
}

/** A Hermitian matrix from the entries `first` to `end` of its upper triangle: `places` holds (slot, cell) pairs. */
// prettier-ignore
export function assemble<T>(h: usize, n: usize, slots: usize, places: usize, values: usize, first: usize, end: usize): void {
  clear(h, CELL * n * n);
  for (let k = first; k < end; k++) {
    const slot = v128.load(slots + 16 * load<usize>(places + 8 * k)), at = h + CELL * load<usize>(places + 8 * k, 4);
    v128.store(at, mad<T>(slot, entry<T>(values, 2 * k), v128.load(at)));
    v128.store(at, mad<T>(slot, entry<T>(values, 2 * k + 1), v128.load(at, 16)), 16);
  }
  for (let i: usize = 0; i < n; i++)
    for (let j = i + 1; j < n; j++) {
      const own = h + CELL * (i * n + j), mirror = h + CELL * (j * n + i);
      v128.store(mirror, v128.load(own));
      v128.store(mirror, v128.neg<T>(v128.load(own, 16)), 16);
    }
}
