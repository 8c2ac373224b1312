/** What happens to a device over time, and what is asked about it. */
import type { Vector } from '@spindrift/core';
import type { Device, Drive } from './device/device.js';
import { vector, ZERO } from './vectors.js';

export const UNDRIVEN: Drive = { field: ZERO, torque: 0 };

/** The well, or a direction in the device's own frame. The octupole's `angle` is not wrapped. */
export type Start = 'well' | { readonly direction: Vector; readonly angle: number };

/** A drive that changes linearly. */
export interface Segment {
  readonly duration: number;
  readonly from: Drive;
  readonly to: Drive;
}

export interface Leg extends Segment {
  /** The times from its beginning at which the state is wanted, ascending. */
  readonly stops: readonly number[];
}

export interface Course<D extends Device = Device> {
  readonly device: D;
  readonly start: Start;
  readonly legs: readonly Leg[];
}

/** A value with its estimated absolute error. */
export interface Uncertain {
  readonly value: number;
  readonly error: number;
}

/** The state at a stop. */
export interface Reading {
  /** In the laboratory frame. */
  readonly order: readonly Uncertain[];
  readonly survival: Uncertain;
  /** The probability of the other half, computed on its own. */
  readonly switched: Uncertain;
  /** Σm_i/3, of three sublattices. */
  readonly netMoment?: readonly Uncertain[];
  /** Of a noiseless path. */
  readonly angle?: number;
}

export const exact = (value: number): Uncertain => ({ value, error: 0 });

export const steady = (drive: Drive, duration: number): Segment => ({ duration, from: drive, to: drive });

const same = (a: Drive, b: Drive): boolean => a.torque === b.torque && a.field.every((x, i) => x === b.field[i]);

export const isSteady = ({ from, to }: Segment): boolean => same(from, to);

export function driveAt({ from, to, duration }: Segment, time: number): Drive {
  const between = (a: number, b: number): number => (a === b ? a : a + (time / duration) * (b - a));
  return { field: vector((i) => between(from.field[i], to.field[i])), torque: between(from.torque, to.torque) };
}

export const drivesOf = (legs: readonly Segment[]): Drive[] =>
  legs.flatMap((leg) => (isSteady(leg) ? [leg.from] : [leg.from, leg.to]));

/** Shares ascending times among segments, of which the last may be endless. Nothing after the last time is kept. */
export function legsOf(segments: readonly Segment[], times: readonly number[]): Leg[] {
  const merged: Segment[] = [];
  for (const segment of segments.filter(({ duration }) => duration > 0)) {
    const last = merged.at(-1);
    if (last && isSteady(last) && isSteady(segment) && same(last.to, segment.from))
      merged[merged.length - 1] = steady(last.to, last.duration + segment.duration);
    else merged.push(segment);
  }
  const legs: Leg[] = [];
  for (let index = 0, begin = 0, next = 0; next < times.length; begin += merged[index++].duration) {
    const segment = merged[index];
    const stops: number[] = [];
    // A time that differs from the end only by rounding is that end.
    while (next < times.length && times[next] <= (begin + segment.duration) * (1 + 1e-12))
      stops.push(Math.min(segment.duration, times[next++] - begin));
    const duration = next < times.length ? segment.duration : stops[stops.length - 1];
    legs.push({ duration, from: segment.from, to: driveAt(segment, duration), stops });
  }
  return legs;
}

/** A part of a leg, from `begin` on. With `record` it ends at a stop. */
export interface Interval {
  readonly begin: number;
  readonly duration: number;
  readonly record: boolean;
}

export function intervalsOf({ stops, duration }: Leg): Interval[] {
  const ends = (stops.at(-1) ?? 0) < duration * (1 - 1e-12) ? [...stops, duration] : stops;
  return ends.map((end, i) => {
    const begin = i > 0 ? ends[i - 1] : 0;
    return { begin, duration: end - begin, record: i < stops.length };
  });
}

/** The fewest equal steps that are no longer than `step`, but for rounding. */
export const stepsFor = (duration: number, step: number): number =>
  duration > 0 ? Math.max(1, Math.ceil(duration / step - 1e-7)) : 0;

/**
 * Steady legs in place of a ramp, which is cut into `stairs(duration)` steps between stops. Each step holds the drives
 * of 1/6 and 5/6 of its way for half of its time. For a linear ramp that is a Magnus method of order 4 without
 * commutators (Blanes and Moan 2006).
 */
export function staircase(leg: Leg, stairs: (duration: number) => number): Leg[] {
  if (isSteady(leg)) return [leg];
  return intervalsOf(leg).flatMap(({ begin, duration, record }) => {
    if (duration === 0) return [{ ...steady(driveAt(leg, begin), 0), stops: [0] }];
    const halves = 2 * stairs(duration);
    const half = duration / halves;
    return Array.from({ length: halves }, (_, i) => ({
      ...steady(driveAt(leg, begin + half * (i + (i % 2 === 0 ? 1 / 3 : 2 / 3))), half),
      stops: record && i === halves - 1 ? [half] : [],
    }));
  });
}
