export interface Complex {
  readonly re: number;
  readonly im: number;
}

export function complex(re: number, im = 0): Complex {
  return { re, im };
}

export function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function conjugate({ re, im }: Complex): Complex {
  return { re, im: -im };
}

export function negative({ re, im }: Complex): Complex {
  return { re: -re, im: -im };
}

export function reciprocal({ re, im }: Complex): Complex {
  const norm = re * re + im * im;
  return { re: re / norm, im: -im / norm };
}

export function polar(magnitude: number, angle: number): Complex {
  return { re: magnitude * Math.cos(angle), im: magnitude * Math.sin(angle) };
}

/** The root with a non-negative real part. */
export function squareRoot({ re, im }: Complex): Complex {
  const larger = Math.sqrt((Math.sqrt(re * re + im * im) + Math.abs(re)) / 2);
  const smaller = larger === 0 ? 0 : im / (2 * larger);
  return re >= 0 ? { re: larger, im: smaller } : { re: Math.abs(smaller), im: im < 0 ? -larger : larger };
}
