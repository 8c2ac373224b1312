/** Full widths at half height. */
export interface Widths {
  readonly gaussian: number;
  readonly lorentzian: number;
}

const TERMS = 32;
const SCALE = Math.sqrt(TERMS / Math.SQRT2);

/** Weideman's (1994) coefficients, the highest first. */
const COEFFICIENTS = Float64Array.from({ length: TERMS }, (_, i) => {
  let sum = 0;
  for (let k = 1 - 2 * TERMS; k < 2 * TERMS; k++) {
    const angle = (k * Math.PI) / (2 * TERMS);
    const t = SCALE * Math.tan(angle / 2);
    sum += Math.exp(-t * t) * (SCALE ** 2 + t * t) * Math.cos((TERMS - i) * angle);
  }
  return sum / (4 * TERMS);
});

/** Re w(x + iy) for y ≥ 0: w = 2·p(Z)·u² + u/√π, with u = 1/(L − iz) and Z = 2Lu − 1. */
function faddeeva(x: number, y: number): number {
  const size = (SCALE + y) ** 2 + x * x;
  const [uRe, uIm] = [(SCALE + y) / size, x / size];
  const [zRe, zIm] = [2 * SCALE * uRe - 1, 2 * SCALE * uIm];
  let [re, im] = [0, 0];
  for (let i = 0; i < TERMS; i++) {
    const next = re * zRe - im * zIm + COEFFICIENTS[i];
    im = re * zIm + im * zRe;
    re = next;
  }
  return 2 * (re * (uRe * uRe - uIm * uIm) - 2 * im * uRe * uIm) + uRe / Math.sqrt(Math.PI);
}

/** The line of unit area, as a function of the distance from its centre. */
export function profileOf({ gaussian, lorentzian }: Widths): (distance: number) => number {
  const half = lorentzian / 2;
  if (gaussian === 0) return (distance) => half / (Math.PI * (half * half + distance * distance));
  const inverse = (2 * Math.sqrt(Math.LN2)) / gaussian;
  const height = inverse / Math.sqrt(Math.PI);
  if (lorentzian === 0) return (distance) => height * Math.exp(-((distance * inverse) ** 2));
  return (distance) => height * faddeeva(distance * inverse, half * inverse);
}
