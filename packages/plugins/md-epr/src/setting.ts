/** What signals are wanted of one component, and the frequencies that follow from that. All are in rad/s. */
import type { Director } from '@spindrift/epr';
import type { Precision } from '@spindrift/numerics';
import { shifted, sizeOf, type Nucleus, type Radical } from './radical.js';
import type { Options } from './schema.js';

export interface Setting {
  readonly radical: Radical;
  /** Its place among the components, which gives it random numbers of its own. */
  readonly index: number;
  readonly options: Options;
  readonly precision: Precision;
  readonly director: Director | 'powder';
  /** The frame rotates with γ times the field. */
  readonly gamma: number;
  /** The field at which it resonates, and the largest at which it is propagated. */
  readonly field: number;
  readonly highestField: number;
  /** The largest offset at which the spectrum is wanted. */
  readonly axisReach: number;
}

/** A bound on the angular velocity of a nucleus in either manifold. */
export function precession({ hyperfine, zeeman }: Nucleus, { highestField }: Setting): number {
  return sizeOf(hyperfine) / 2 + Math.abs(zeeman) * highestField;
}

/** A bound on the spread of levels under I·(P ± M)·I. */
export function remainder({ spin, hyperfine, quadrupole }: Nucleus, { options, gamma, field }: Setting): number {
  const secondOrder = options.highField ? 0 : sizeOf(hyperfine) ** 2 / (4 * gamma * field);
  return (spin ** 2 - (spin % 1) ** 2) * (secondOrder + (quadrupole ? 2 * sizeOf(quadrupole) : 0));
}

/** A bound on δ. */
export function zeemanOffset({ radical, gamma, highestField }: Setting): number {
  return sizeOf(shifted(radical.zeeman, gamma)) * highestField;
}

/** The largest offset of a line, or frequency of a nucleus. */
export function fastestFrequency(setting: Setting): number {
  const { nuclei } = setting.radical;
  const lines = nuclei.reduce((sum, { spin, count, hyperfine }) => sum + count * spin * sizeOf(hyperfine), 0);
  const own = nuclei.map((nucleus) => precession(nucleus, setting) + remainder(nucleus, setting));
  return Math.max(zeemanOffset(setting) + lines, ...own);
}
