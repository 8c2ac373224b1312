import type { Linewidth } from '../model.js';
import { SIGMA_PER_FWHM } from '../units.js';

export interface Shape extends Linewidth {
  readonly phase: number;
}

const TERMS = 24;
const POLE = Math.sqrt(TERMS / Math.SQRT2);
const COEFFICIENTS = Array.from({ length: TERMS }, (_, n) => {
  let sum = 0;
  for (let k = 1 - 2 * TERMS; k < 2 * TERMS; k++) {
    const angle = (k * Math.PI) / (2 * TERMS);
    const t = POLE * Math.tan(angle / 2);
    sum += Math.exp(-t * t) * (POLE * POLE + t * t) * Math.cos((n + 1) * angle);
  }
  return sum / (4 * TERMS);
});

/** Of unit area, through the rational series for the Faddeeva function (Weideman 1994). */
function voigt(detuning: number, gaussian: number, lorentzian: number, phase: number): number {
  const half = lorentzian / 2;
  if (gaussian === 0)
    return (half * Math.cos(phase) + detuning * Math.sin(phase)) / (Math.PI * (detuning * detuning + half * half));
  const scale = Math.SQRT2 * SIGMA_PER_FWHM * gaussian;
  const x = detuning / scale;
  if (half === 0 && phase === 0) return x * x > 30 ? 0 : Math.exp(-x * x) / (scale * Math.sqrt(Math.PI));
  // r = 1/(POLE − iz), and the series runs in 2·POLE·r − 1.
  const norm = (POLE + half / scale) ** 2 + x * x;
  const [rRe, rIm] = [(POLE + half / scale) / norm, x / norm];
  const [zRe, zIm] = [2 * POLE * rRe - 1, 2 * POLE * rIm];
  let [re, im] = [0, 0];
  for (let n = TERMS - 1; n >= 0; n--) {
    const next = re * zRe - im * zIm + COEFFICIENTS[n];
    im = re * zIm + im * zRe;
    re = next;
  }
  const [a, b] = [2 * (re * rRe - im * rIm) + 1 / Math.sqrt(Math.PI), 2 * (re * rIm + im * rRe)];
  return ((a * rRe - b * rIm) * Math.cos(phase) + (a * rIm + b * rRe) * Math.sin(phase)) / (scale * Math.sqrt(Math.PI));
}

export function lineShape({ gaussian, lorentzian, share, phase }: Shape, detuning: number, strain: number): number {
  const width = strain > 0 ? Math.sqrt(gaussian * gaussian + strain) : gaussian;
  if (share === undefined) return voigt(detuning, width, lorentzian, phase);
  return share * voigt(detuning, 0, width, phase) + (1 - share) * voigt(detuning, width, 0, phase);
}

export function hasTails({ lorentzian, share = 0, phase }: Shape): boolean {
  return lorentzian > 0 || share > 0 || phase !== 0;
}
