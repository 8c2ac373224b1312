import { add, both, mul, sub } from '@spindrift/numerics/assembly/lib/pair';
import { clear, diagonalise } from './operators';

/**
 * One nucleus with H = h·I + I·Q·I, in the lower electronic level in one lane and in the upper in the other. `terms` is h
 * and Q by rows, as pairs. `lines` gets the shift and the squared overlap times `weight` of all n² transitions.
 */
export function nuclearLines(n: usize, terms: usize, weight: f64, scratch: usize, lines: usize): void {
  const stride = n * 16,
    im = n * stride,
    states = scratch + 2 * im,
    energies = states + 2 * im,
    spin = f64(n - 1) / 2,
    square = spin * (spin + 1),
    xx = v128.load(terms, 48),
    yy = v128.load(terms, 112),
    xy = add(v128.load(terms, 64), v128.load(terms, 96)),
    xz = mul(both(0.5), add(v128.load(terms, 80), v128.load(terms, 144))),
    yz = mul(both(0.5), add(v128.load(terms, 128), v128.load(terms, 160)));
  clear(scratch, 2 * n * n);
  for (let i: usize = 0; i < n; i++) {
    const m = f64(i) - spin,
      at = scratch + i * (stride + 16),
      once = sqrt(square - m * (m + 1)) / 2,
      along = add(mul(both(m), v128.load(terms, 32)), mul(both(m * m), v128.load(terms, 176)));
    v128.store(at, add(along, mul(both((square - m * m) / 2), add(xx, yy))));
    if (i + 1 >= n) break;
    v128.store(at + stride, mul(both(once), add(v128.load(terms), mul(both(2 * m + 1), xz))));
    v128.store(at + stride + im, mul(both(-once), add(v128.load(terms, 16), mul(both(2 * m + 1), yz))));
    if (i + 2 >= n) continue;
    const twice = (once * sqrt(square - (m + 1) * (m + 2))) / 2;
    v128.store(at + 2 * stride, mul(both(twice), sub(xx, yy)));
    v128.store(at + 2 * stride + im, mul(both(-twice), xy));
  }
  diagonalise(true, n, scratch, states, energies);
  for (let i: usize = 0; i < n; i++)
    for (let j: usize = 0; j < n; j++, lines += 16) {
      let re: f64 = 0,
        imaginary: f64 = 0;
      for (let p = states + i * stride, q = states + j * stride + 8, end = p + stride; p < end; p += 16, q += 16) {
        re += load<f64>(p) * load<f64>(q) + load<f64>(p + im) * load<f64>(q + im);
        imaginary += load<f64>(p) * load<f64>(q + im) - load<f64>(p + im) * load<f64>(q);
      }
      store<f64>(lines, load<f64>(energies + j * 16, 8) - load<f64>(energies + i * 16));
      store<f64>(lines, weight * (re * re + imaginary * imaginary), 8);
    }
}
