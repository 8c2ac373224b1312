/** The applied field in time: in the job's units, or after `inUnitsOf` as h. */
import type { Vector } from '@spindrift/core';
import { areParallel, length, plus, scaled, unit, Z } from './vectors.js';

export interface Tone {
  readonly amplitude: Vector;
  readonly multiple: number;
  readonly phase: number;
}

/**
 * offset + Σ amplitude·sin(multiple·ωt + phase). The response is the c_n of m = Re Σ c_n·e^(inωt), as
 * [n][axis][real, imaginary].
 */
export interface PeriodicDrive {
  readonly kind: 'periodic';
  readonly omega: number;
  readonly offset: Vector;
  readonly tones: readonly Tone[];
  /** The highest that is asked for. */
  readonly harmonics: number;
  /** What must converge: those harmonics alone, the whole of m(t), or dm/dt too. */
  readonly wanted: 'harmonics' | 'curve' | 'slope';
}

/** Linear between knots, and held after the last. The response is [time][m_x, m_y, m_z, ⟨P₂(u_z)⟩]. */
export interface TransientDrive {
  readonly kind: 'transient';
  /** The state at the first knot. */
  readonly start: 'isotropic' | 'equilibrium';
  readonly knots: Float64Array;
  readonly fields: readonly Vector[];
  readonly times: Float64Array;
}

export type Drive = PeriodicDrive | TransientDrive;

export function inUnitsOf<D extends Drive>(drive: D, scale: number): D {
  if (drive.kind === 'transient') return { ...drive, fields: drive.fields.map((field) => scaled(field, scale)) };
  const tones = drive.tones.map((tone) => ({ ...tone, amplitude: scaled(tone.amplitude, scale) }));
  return { ...drive, offset: scaled(drive.offset, scale), tones };
}

/** bias + amplitude·sin ωt along z. */
export function sinusoid(bias: number, amplitude: number, omega: number): Omit<PeriodicDrive, 'harmonics' | 'wanted'> {
  const tones = [{ amplitude: scaled(Z, amplitude), multiple: 1, phase: 0 }];
  return { kind: 'periodic', omega, offset: scaled(Z, bias), tones };
}

export function fieldAt({ offset, tones, omega }: PeriodicDrive, time: number): Vector {
  let x = offset[0];
  let y = offset[1];
  let z = offset[2];
  for (const { amplitude, multiple, phase } of tones) {
    const sine = Math.sin(multiple * omega * time + phase);
    x += sine * amplitude[0];
    y += sine * amplitude[1];
    z += sine * amplitude[2];
  }
  return [x, y, z];
}

export const periodOf = ({ omega }: PeriodicDrive): number => (2 * Math.PI) / omega;
export const highestMultiple = ({ tones }: Pick<PeriodicDrive, 'tones'>): number =>
  tones.reduce((most, { multiple }) => Math.max(most, multiple), 1);

/** Fields that come within 1 % of the extremes. */
function pathOf(drive: Drive): readonly Vector[] {
  if (drive.kind === 'transient') return drive.fields;
  const count = Math.min(4096, 24 * highestMultiple(drive));
  return Array.from({ length: count }, (_, k) => fieldAt(drive, (k / count) * periodOf(drive)));
}

export const peakField = (drive: Drive): number =>
  pathOf(drive).reduce((most, field) => Math.max(most, length(field)), 0);

/** The size of what changes. */
export function swingOf(drive: Drive): number {
  return drive.kind === 'transient'
    ? peakField(drive)
    : drive.tones.reduce((sum, { amplitude }) => sum + length(amplitude), 0);
}

/** The line along which the field stays, if it does. */
export function lineOf(drive: Drive): Vector | undefined {
  const fields =
    drive.kind === 'transient' ? drive.fields : [drive.offset, ...drive.tones.map(({ amplitude }) => amplitude)];
  const first = fields.find((field) => length(field) > 0) ?? Z;
  return fields.every((field) => areParallel(field, first)) ? unit(first) : undefined;
}

/** Whether the second half of a period is the first with the field reversed. */
export function reverses(drive: PeriodicDrive): boolean {
  return length(drive.offset) === 0 && drive.tones.every(({ multiple }) => multiple % 2 === 1);
}

/** A stretch in which the field is linear. It may have no duration. */
export interface Interval {
  readonly duration: number;
  readonly from: Vector;
  readonly to: Vector;
  /** Which of the drive's times is its end. */
  readonly record?: number;
}

export const between = ({ from, to }: Interval, share: number): Vector => plus(scaled(from, 1 - share), share, to);

/** The way from the first knot to the last of the times. At the time of a jump the field is the one after it. */
export function intervalsOf({ knots, fields, times }: TransientDrive): Interval[] {
  const intervals: Interval[] = [];
  let [now, field, next] = [knots[0], fields[0], 1];
  const reach = (time: number, to: Vector, record?: number): void => {
    intervals.push({ duration: time - now, from: field, to, record });
    [now, field] = [time, to];
  };
  for (const record of [...times.keys()].sort((a, b) => times[a] - times[b])) {
    const time = times[record];
    for (; next < knots.length && knots[next] <= time + 1e-14 * Math.abs(time); next++)
      reach(knots[next], fields[next]);
    if (time <= now || next === knots.length) reach(Math.max(time, now), field, record);
    else {
      const rest = { duration: knots[next] - now, from: field, to: fields[next] };
      reach(time, between(rest, (time - now) / rest.duration), record);
    }
  }
  return intervals;
}
