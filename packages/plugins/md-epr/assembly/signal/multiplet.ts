/**
 * A nucleus of any spin, with quadratic terms of any size: ρ = U₊U₋† follows the Taylor series of exp(−iL), with
 * Lρ = H₊ρ − ρH₋. Matrices are n × n pairs of rows (re, im), and H± has two bands beside its diagonal.
 */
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
  sub,
} from '@spindrift/numerics/assembly/lib/lanes';
import { remainders } from './triplet';

/** H from nine rows of coefficients, for the `operators` I_x, I_y, I_z and then the quadratic ones, as [entry][part][9]. */
function assemble<T>(to: usize, linear: usize, quadratic: usize, operators: usize, n: i32): void {
  const row = rowBytes<T>();
  for (let i = 0; i < n; i++)
    for (let at = 2 * (i * n + max(0, i - 2)); at < 2 * (i * n + min(n, i + 3)); at++) {
      const target = to + usize(at) * row;
      memory.fill(target, 0, row);
      for (let k: usize = 0; k < 9; k++) {
        const index = usize(at) * 9 + k;
        if (load<T>(operators + index * sizeof<T>()) === 0) continue;
        const element = entry<T>(operators, index),
          from = k < 3 ? linear + k * row : quadratic + (k - 3) * row;
        for (let lane: usize = 0; lane < row; lane += 16)
          v128.store(target + lane, mad<T>(element, v128.load(from + lane), v128.load(target + lane)));
      }
    }
}

/** to = ρ − i·L(from)/order, one level of Horner's scheme. */
// prettier-ignore
function horner<T>(to: usize, rho: usize, from: usize, upper: usize, lower: usize, n: i32, order: i32): void {
  const row = rowBytes<T>(), pair = row * 2, line = usize(n) * pair, size = all<T>(1 / f64(order));
  for (let i = 0; i < n; i++)
    for (let j = 0; j < n; j++) {
      const firstK = max(0, i - 2), lastK = min(n, i + 3), firstL = max(0, j - 2), lastL = min(n, j + 3);
      const rowI = usize(i) * line, columnJ = usize(j) * pair;
      for (let lane: usize = 0; lane < row; lane += 16) {
        let re = all<T>(0), im = re;
        let a = upper + rowI + usize(firstK) * pair + lane, b = from + usize(firstK) * line + columnJ + lane;
        for (let k = firstK; k < lastK; k++, a += pair, b += line) {
          re = add<T>(re, minus<T>(get<T>(a, 0), get<T>(b, 0), get<T>(a, 1), get<T>(b, 1)));
          im = add<T>(im, plus<T>(get<T>(a, 0), get<T>(b, 1), get<T>(a, 1), get<T>(b, 0)));
        }
        a = from + rowI + usize(firstL) * pair + lane;
        b = lower + usize(firstL) * line + columnJ + lane;
        for (let l = firstL; l < lastL; l++, a += pair, b += line) {
          re = sub<T>(re, minus<T>(get<T>(a, 0), get<T>(b, 0), get<T>(a, 1), get<T>(b, 1)));
          im = sub<T>(im, plus<T>(get<T>(a, 0), get<T>(b, 1), get<T>(a, 1), get<T>(b, 0)));
        }
        const at = rowI + columnJ + lane, before = get<T>(rho + at, 1);
        put<T>(to + at, 0, mad<T>(size, im, get<T>(rho + at, 0)));
        put<T>(to + at, 1, sub<T>(before, mul<T>(size, re)));
      }
    }
}

/** `scratch` holds 15 rows and four matrices. */
// prettier-ignore
export function multipletAs<T>(factors: usize, state: usize, h: usize, stride: usize, steps: usize, zeeman: f64, secondOrder: bool, quadrupole: bool, n: i32, orders: i32, operators: usize, scratch: usize): void {
  const row = rowBytes<T>(), size = row * 2 * usize(n * n), linear = scratch + 12 * row, matrices = scratch + 15 * row;
  for (let step: usize = 0; step < steps; step++, h += stride, factors += 2 * row) {
    remainders<T>(scratch, secondOrder ? h + 6 * row : 0, quadrupole ? h + (secondOrder ? 12 : 3) * row : 0);
    for (let manifold: usize = 0; manifold < 2; manifold++) {
      for (let at: usize = 0; at < 3 * row; at += 16) {
        const value = mad<T>(v128.load(h + at), all<T>(manifold ? -0.5 : 0.5), all<T>(at < 2 * row ? 0 : zeeman));
        v128.store(linear + at, secondOrder ? add<T>(value, get<T>(h + at, 3)) : value);
      }
      assemble<T>(matrices + manifold * size, linear, scratch + 6 * manifold * row, operators, n);
    }
    for (let order = orders, from = state; order > 0; order--) {
      const to = order === 1 ? state : matrices + usize(2 + (order & 1)) * size;
      horner<T>(to, state, from, matrices, matrices + size, n, order);
      from = to;
    }
    for (let at: usize = 0; at < 2 * row; at += 16) {
      let trace = all<T>(0);
      for (let i = 0; i < n; i++) trace = add<T>(trace, get<T>(state + at, 2 * i * (n + 1)));
      v128.store(factors + at, mul<T>(trace, all<T>(1 / f64(n))));
    }
  }
}
