/** The signal of a path is its weight, times exp(−i∫δ), times the factors of the nuclei. All are pairs of rows (re, im). */
import { add, all, get, mad, minus, mul, plus, put, rowBytes } from '@spindrift/numerics/assembly/lib/lanes';
import { Angle } from './angles';

// prettier-ignore
export function multiplyAs<T>(to: usize, a: usize, b: usize, steps: usize): void {
  const row = rowBytes<T>();
  for (let step: usize = 0; step < 2 * row * steps; step += 2 * row)
    for (let at = step; at < step + row; at += 16) {
      const re = get<T>(a + at, 0), im = get<T>(a + at, 1), x = get<T>(b + at, 0), y = get<T>(b + at, 1);
      put<T>(to + at, 0, minus<T>(re, x, im, y));
      put<T>(to + at, 1, plus<T>(re, y, im, x));
    }
}

function total<T>(v: v128): f64 {
  if (sizeof<T>() === 4)
    v = f64x2.add(f64x2.promote_low_f32x4(v), f64x2.promote_low_f32x4(v128.shuffle<f64>(v, v, 1, 0)));
  return f64x2.extract_lane(v, 0) + f64x2.extract_lane(v, 1);
}

class Electron {
  // prettier-ignore
  @inline static step<T>(sums: usize, state: usize, h: usize, factors: usize, field: v128, wide: bool): void {
    let sumRe = all<T>(0), sumIm = sumRe;
    for (let lane: usize = 0; lane < rowBytes<T>(); lane += 16) {
      const angle = mad<T>(field, get<T>(h + lane, 0), get<T>(h + lane, 1)), square = mul<T>(angle, angle);
      const cos = Angle.cos<T>(square, wide), sin = mul<T>(angle, Angle.sinc<T>(square, wide));
      const oldRe = get<T>(state + lane, 0), oldIm = get<T>(state + lane, 1);
      const re = plus<T>(oldRe, cos, oldIm, sin), im = minus<T>(oldIm, cos, oldRe, sin);
      put<T>(state + lane, 0, re);
      put<T>(state + lane, 1, im);
      const x = get<T>(factors + lane, 0), y = get<T>(factors + lane, 1);
      sumRe = add<T>(sumRe, minus<T>(re, x, im, y));
      sumIm = add<T>(sumIm, plus<T>(re, y, im, x));
    }
    v128.store(sums, f64x2.add(v128.load(sums), f64x2(total<T>(sumRe), total<T>(sumIm))));
  }
}

/** Advances the phases, and adds the signals at the end of each step to `sums`, which are pairs of f64. */
// prettier-ignore
export function recordAs<T>(sums: usize, state: usize, h: usize, stride: usize, steps: usize, factors: usize, field: f64, wide: bool): void {
  for (let step: usize = 0; step < steps; step++, sums += 16, h += stride, factors += 2 * rowBytes<T>())
    if (wide) Electron.step<T>(sums, state, h, factors, all<T>(field), true);
    else Electron.step<T>(sums, state, h, factors, all<T>(field), false);
}
