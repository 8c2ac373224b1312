/** A field sweep whose widths are frequencies: at every field, each transition adds its shape at ν_uv − ν. */
import type { Splines } from '../lines/splines.js';
import type { Linewidth } from '../model.js';
import { FREE_GAMMA, SIGMA_PER_FWHM } from '../units.js';
import { interpolate, MOST_POINTS, type Cell } from './mesh.js';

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

function lineShape({ gaussian, lorentzian, share, phase }: Shape, detuning: number, strain: number): number {
  const width = strain > 0 ? Math.sqrt(gaussian * gaussian + strain) : gaussian;
  if (share === undefined) return voigt(detuning, width, lorentzian, phase);
  return share * voigt(detuning, 0, width, phase) + (1 - share) * voigt(detuning, width, 0, phase);
}

export function hasTails({ lorentzian, share = 0, phase }: Shape): boolean {
  return lorentzian > 0 || share > 0 || phase !== 0;
}

const [atNodes, shares, detunings, amplitudes, strains] = Array.from(
  { length: 5 },
  () => new Float64Array(MOST_POINTS),
);

/** Adds one cell, by the trapezoidal rule on its points, to the curve that `curveOf` gives for each transition. */
export function addShapes(
  curveOf: (pair: number) => Float64Array,
  { element, weights }: Cell,
  nodes: readonly Splines[],
  fields: Float64Array,
  shape: Shape,
): void {
  const { states, block } = nodes[0].oriented.matrices;
  const reach = hasTails(shape) || block.strains ? Infinity : 2.2 * shape.gaussian;
  const points = element.places.length;
  shares.fill(0);
  strains.fill(0);
  element.triangles.forEach((point, at) => (shares[point] += (FREE_GAMMA * weights[Math.floor(at / 3)]) / 3));
  for (let i = 0; i < fields.length; i++) {
    for (const node of nodes) node.seek(Math.abs(fields[i]));
    for (let u = 0; u < states; u++)
      for (let v = u + 1; v < states; v++) {
        let least = Infinity;
        let most = -Infinity;
        for (let k = 0; k < nodes.length; k++) {
          atNodes[k] = nodes[k].detuning(u, v);
          least = Math.min(least, atNodes[k]);
          most = Math.max(most, atNodes[k]);
        }
        if (Math.max(least, -most) > reach + (most - least) / 4) continue;
        interpolate(element, atNodes, detunings);
        for (let k = 0; k < nodes.length; k++) atNodes[k] = nodes[k].amplitude(u, v);
        interpolate(element, atNodes, amplitudes);
        if (block.strains) {
          for (let k = 0; k < nodes.length; k++) atNodes[k] = nodes[k].strain(u, v);
          interpolate(element, atNodes, strains);
        }
        let sum = 0;
        for (let p = 0; p < points; p++) sum += shares[p] * amplitudes[p] * lineShape(shape, detunings[p], strains[p]);
        curveOf(u * states + v)[i] += sum;
      }
  }
}
