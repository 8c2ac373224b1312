import { applied, dot } from '@spindrift/core';
import type { Matrices, Probe, View } from '../model.js';
import { FREE_GAMMA } from '../units.js';

/** The means of cos², cos·sin and sin² of the microwave field's angle from x, weighted by the photoselection. */
function turnedWeights({ isCrystal, photoselection }: Probe, [x, y, z]: View): [number, number, number] {
  if (!photoselection) return isCrystal ? [1, 0, 0] : [0.5, 0, 0.5];
  const { moment, polarization: e } = photoselection;
  const [tx, ty, along] = [dot(moment, x), dot(moment, y), e[2] * dot(moment, z)];
  // About the field, the moment's projection on the light is along + p·cos + q·sin.
  const [p, q] = [e[0] * tx + e[1] * ty, e[0] * ty - e[1] * tx];
  if (isCrystal) return [3 * (p + along) ** 2, 0, 0];
  const even = 1.5 * along ** 2;
  return [even + (9 * p * p + 3 * q * q) / 8, (3 * p * q) / 4, even + (3 * p * p + 9 * q * q) / 8];
}

/** w = Σ |⟨v|k·G|u⟩|² over these complex vectors k, each as three (re, im). */
function probesOf(probe: Probe, view: View): number[][] {
  const { mode, ordering, orderingMean } = probe;
  const [x, y, z] = view;
  const scale = (2 / FREE_GAMMA) * Math.sqrt(Math.exp(ordering * (1.5 * z[2] * z[2] - 0.5)) / orderingMean);
  const vector = (alongX: number, alongY: number, alongZ: number, imaginaryY = 0): number[] => {
    const k = [0, 0, 0, 0, 0, 0];
    for (let i = 0; i < 3; i++) {
      k[2 * i] = scale * (alongX * x[i] + alongY * y[i] + alongZ * z[i]);
      k[2 * i + 1] = scale * imaginaryY * y[i];
    }
    return k;
  };
  const [xx, xy, yy] = turnedWeights(probe, view);
  const half = Math.sqrt((xx + yy) / 2);
  if (mode === 'parallel') return [vector(0, 0, Math.SQRT2 * half)];
  if (mode === 'unpolarized') return [vector(half, 0, 0), vector(0, half, 0)];
  if (mode !== 'perpendicular') return [vector(half, 0, 0, mode === 'circular+' ? half : -half)];
  const mixed = xx > 0 ? xy / Math.sqrt(xx) : 0;
  const first = vector(Math.sqrt(xx), mixed, 0);
  return yy > 0 ? [first, vector(0, Math.sqrt(Math.max(0, yy - mixed * mixed)), 0)] : [first];
}

/** What depends on the direction alone. */
export class Oriented {
  readonly probes: number[][];
  /** Γ² = absolute + ν²·relative + … */
  readonly absolute: number;
  readonly relative: number;

  constructor(
    { strains }: Matrices,
    probe: Probe,
    readonly view: View,
  ) {
    const n = view[2];
    this.probes = probesOf(probe, view);
    this.absolute = strains ? dot(n, applied(strains.absolute, n)) : 0;
    this.relative = strains ? dot(n, applied(strains.relative, n)) : 0;
  }
}
