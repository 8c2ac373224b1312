import { complex, squareRoot, times, type Complex } from '../complex.js';

const MOST_SWEEPS = 200;

/** Of the last 2 × 2 block, the eigenvalue nearer to its last entry. */
function wilkinsonShift(a: Complex, b: Complex, c: Complex, d: Complex): Complex {
  const half = complex((a.re - d.re) / 2, (a.im - d.im) / 2);
  const [square, product] = [times(half, half), times(b, c)];
  const root = squareRoot(complex(square.re + product.re, square.im + product.im));
  const sign = half.re * root.re + half.im * root.im < 0 ? 1 : -1;
  return complex(d.re + half.re + sign * root.re, d.im + half.im + sign * root.im);
}

/**
 * The eigenvalues of a small real matrix of any kind, in no order, by shifted QR steps. A Hessenberg matrix costs n³.
 * It serves kernels, which cannot wait for a library to load, and which a development server loads without bundling.
 */
export function generalEigenvalues(rows: readonly (readonly number[])[]): Complex[] {
  const size = rows.length;
  const re = Float64Array.from(rows.flat());
  const im = new Float64Array(re.length);
  const entry = (i: number, j: number): Complex => complex(re[i * size + j], im[i * size + j]);
  const negligible = Number.EPSILON * re.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  /** (x, y) ← (c·x + s·y, c̄·y − s̄·x), along two rows or two columns. */
  const mix = (x: number, y: number, stride: number, count: number, c: Complex, s: Complex): void => {
    for (let k = 0; k < count; k++, x += stride, y += stride) {
      const [xr, xi, yr, yi] = [re[x], im[x], re[y], im[y]];
      re[x] = c.re * xr - c.im * xi + s.re * yr - s.im * yi;
      im[x] = c.re * xi + c.im * xr + s.re * yi + s.im * yr;
      re[y] = c.re * yr + c.im * yi - s.re * xr - s.im * xi;
      im[y] = c.re * yi - c.im * yr - s.re * xi + s.im * xr;
    }
  };
  const shiftBy = ({ re: x, im: y }: Complex, sign: number, count: number): void => {
    for (let i = 0; i < count; i++)
      [re[i * (size + 1)], im[i * (size + 1)]] = [entry(i, i).re + sign * x, entry(i, i).im + sign * y];
  };
  const step = (count: number, shift: Complex): void => {
    const rotations: [number, number, Complex, Complex][] = [];
    shiftBy(shift, -1, count);
    for (let j = 0; j < count; j++) {
      for (let i = j + 1; i < count; i++) {
        if (re[i * size + j] === 0 && im[i * size + j] === 0) continue;
        const [a, b] = [entry(j, j), entry(i, j)];
        const length = Math.hypot(a.re, a.im, b.re, b.im);
        const [c, s] = [a, b].map((x) => complex(x.re / length, x.im / length));
        mix(j * size, i * size, 1, count, complex(c.re, -c.im), complex(s.re, -s.im));
        re[i * size + j] = im[i * size + j] = 0;
        rotations.push([j, i, c, s]);
      }
    }
    for (const [j, i, c, s] of rotations) mix(j, i, size, count, c, s);
    shiftBy(shift, 1, count);
  };

  for (let last = size - 1; last > 0; last--) {
    for (let sweep = 1; ; sweep++) {
      const rest = Math.hypot(
        ...re.subarray(last * size, last * size + last),
        ...im.subarray(last * size, last * size + last),
      );
      if (rest <= negligible * sweep) break;
      if (sweep > MOST_SWEEPS) throw new Error('the eigenvalues of a matrix did not converge');
      const shift = wilkinsonShift(
        entry(last - 1, last - 1),
        entry(last - 1, last),
        entry(last, last - 1),
        entry(last, last),
      );
      // A symmetry can hold the usual shift in a cycle.
      step(last + 1, sweep % 10 === 0 ? complex(shift.re + 0.75 * rest, shift.im + 0.4 * rest) : shift);
    }
  }
  return rows.map((_, i) => entry(i, i));
}
