/**
 * One Stockham pass of radix r over runs of `run` bytes, for p < m and k < r:
 * y[r·p + k] = twiddle[r·p + k] · Σ_j x[p + m·j]·exp(−2πi·jk/r). Imaginary parts lie `imaginary` bytes further on.
 */
import { add, all, entry, minus, plus, sub } from '../lib/lanes';

class Twiddled {
  /** Without `twiddles` they are all 1. */
  @inline static put<T>(to: usize, imaginary: usize, re: v128, im: v128, twiddles: usize, k: usize): void {
    if (twiddles === 0) {
      v128.store(to, re);
      v128.store(to + imaginary, im);
    } else {
      const c = entry<T>(twiddles, 2 * k),
        s = entry<T>(twiddles, 2 * k + 1);
      v128.store(to, minus<T>(re, c, im, s));
      v128.store(to + imaginary, plus<T>(re, s, im, c));
    }
  }
}

function radix2<T>(y: usize, x: usize, imaginary: usize, run: usize, apart: usize, twiddles: usize): void {
  for (const end = x + run; x < end; x += 16, y += 16) {
    const ar = v128.load(x),
      ai = v128.load(x + imaginary),
      br = v128.load(x + apart),
      bi = v128.load(x + apart + imaginary);
    v128.store(y, add<T>(ar, br));
    v128.store(y + imaginary, add<T>(ai, bi));
    Twiddled.put<T>(y + run, imaginary, sub<T>(ar, br), sub<T>(ai, bi), twiddles, 1);
  }
}

function radix4<T>(y: usize, x: usize, imaginary: usize, run: usize, apart: usize, twiddles: usize): void {
  for (const end = x + run; x < end; x += 16, y += 16) {
    const b = x + apart,
      c = b + apart,
      d = c + apart;
    const ar = v128.load(x),
      ai = v128.load(x + imaginary),
      cr = v128.load(c),
      ci = v128.load(c + imaginary);
    const evenR = add<T>(ar, cr),
      evenI = add<T>(ai, ci),
      firstR = sub<T>(ar, cr),
      firstI = sub<T>(ai, ci);
    const br = v128.load(b),
      bi = v128.load(b + imaginary),
      dr = v128.load(d),
      di = v128.load(d + imaginary);
    const oddR = add<T>(br, dr),
      oddI = add<T>(bi, di),
      secondR = sub<T>(br, dr),
      secondI = sub<T>(bi, di);
    v128.store(y, add<T>(evenR, oddR));
    v128.store(y + imaginary, add<T>(evenI, oddI));
    Twiddled.put<T>(y + run, imaginary, add<T>(firstR, secondI), sub<T>(firstI, secondR), twiddles, 1);
    Twiddled.put<T>(y + 2 * run, imaginary, sub<T>(evenR, oddR), sub<T>(evenI, oddI), twiddles, 2);
    Twiddled.put<T>(y + 3 * run, imaginary, sub<T>(firstR, secondI), add<T>(firstI, secondR), twiddles, 3);
  }
}

/** The outputs k and r − k share their sums, as the inputs j and r − j do. */
function oddRadix<T>(
  y: usize,
  x: usize,
  imaginary: usize,
  run: usize,
  apart: usize,
  twiddles: usize,
  roots: usize,
  r: usize,
): void {
  for (let k: usize = 0; k + k < r; k++) {
    for (let at = x, to = y; at < x + run; at += 16, to += 16) {
      let cosR = v128.load(at),
        cosI = v128.load(at + imaginary),
        sinR = all<T>(0),
        sinI = sinR;
      for (let a = at + apart, b = at + (r - 1) * apart, jk = k; a < b; a += apart, b -= apart) {
        const c = entry<T>(roots, 2 * jk),
          s = entry<T>(roots, 2 * jk + 1);
        const ar = v128.load(a),
          br = v128.load(b),
          ai = v128.load(a + imaginary),
          bi = v128.load(b + imaginary);
        cosR = add<T>(cosR, v128.mul<T>(c, add<T>(ar, br)));
        cosI = add<T>(cosI, v128.mul<T>(c, add<T>(ai, bi)));
        sinR = add<T>(sinR, v128.mul<T>(s, sub<T>(ar, br)));
        sinI = add<T>(sinI, v128.mul<T>(s, sub<T>(ai, bi)));
        jk += jk + k < r ? k : k - r;
      }
      Twiddled.put<T>(to + k * run, imaginary, sub<T>(cosR, sinI), add<T>(cosI, sinR), twiddles, k);
      if (k > 0)
        Twiddled.put<T>(to + (r - k) * run, imaginary, add<T>(cosR, sinI), sub<T>(cosI, sinR), twiddles, r - k);
    }
  }
}

/** `table` holds the r roots of unity, then the r·m twiddles. `count` transforms follow each other in memory. */
export function fourierPass<T>(
  y: usize,
  x: usize,
  imaginary: usize,
  run: usize,
  r: usize,
  m: usize,
  count: usize,
  table: usize,
): void {
  for (let transform: usize = 0; transform < count; transform++, x += r * m * run, y += r * m * run) {
    for (let p: usize = 0; p < m; p++) {
      const to = y + r * p * run,
        from = x + p * run,
        twiddles: usize = p === 0 ? 0 : table + 2 * r * (p + 1) * sizeof<T>();
      if (r === 4) radix4<T>(to, from, imaginary, run, m * run, twiddles);
      else if (r === 2) radix2<T>(to, from, imaginary, run, m * run, twiddles);
      else oddRadix<T>(to, from, imaginary, run, m * run, twiddles, table, r);
    }
  }
}
