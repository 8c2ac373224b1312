/** Step doubling on the actual state: now and then, a span is crossed both in one step and in two. */
import type { Leg } from '@spindrift/quench';
import type { HostMachine } from '../cpu/host.js';
import type { State } from '../machine.js';
import { timeAt, type Segment, type StepControl } from './evolution.js';
import type { Stepping } from './stepping.js';

export interface Adaptation {
  readonly tolerance: number;
  readonly duration: number;
  readonly first: number;
  readonly shortest: number;
  readonly longest: number;
  /** The distance that rounding alone leaves between the two sides of a probe. */
  readonly noise: number;
  readonly isDriven: boolean;
  /** Replaces the state after each probe. Under damping it would shrink to a dark state, which jumps keep leaving. */
  readonly renew?: (state: State) => void;
}

/** The share of the allowed error that a step aims at. */
const AIM = 0.5;
const [MOST_GROWTH, MOST_SHRINKING] = [3, 0.1];
/** The most steps, and the largest share of the run, between two probes. */
const [LONGEST_REST, LONGEST_DRIVEN_REST, LONGEST_SHARE] = [30, 4, 1 / 8];

export function adaptiveStep(machine: HostMachine, stepping: Stepping, adaptation: Adaptation): StepControl {
  const { tolerance, duration, shortest, longest, noise, isDriven, renew } = adaptation;
  const { order } = stepping;
  const bounded = (wanted: number): number => Math.max(shortest, Math.min(longest, wanted));
  let step = bounded(adaptation.first);
  let copy: State | undefined;
  let backup: State | undefined;
  /** Of the last probe: the error of one step over (step/duration)^(order + 1). */
  let coefficient = 0;
  /** Σ (step/duration)^(order + 1) since then. */
  let unchecked = 0;
  let [settled, rest, restLeft, checked] = [0, 0, 0, 0];
  const power = (length: number): number => (length / duration) ** (order + 1);

  /** Takes `count` steps, 1 or 2, and returns true, or leaves the state where it was. Either way it sets the next step. */
  function probe(state: State, from: number, to: number, count: number): boolean {
    const length = (to - from) / count;
    machine.copy((copy ??= machine.allocate()), state);
    if (!stepping.isReversible) machine.copy((backup ??= machine.allocate()), state);
    stepping.advance(copy, from, to, 3 - count);
    stepping.advance(state, from, to, count);
    const [apart, size] = machine.squares(state, copy);
    const distance = Math.sqrt(apart / size);
    // Richardson's ratio of the distance to the error of the state. It must not magnify mere rounding.
    const gain = count === 2 || distance < noise ? 2 ** order - 1 : 1 - 2 ** -order;
    const rate = Math.max((tolerance - settled) / (duration - from), tolerance / duration / 10);
    const allowed = Math.min(rate, (2 * tolerance) / duration) * (to - from) * gain;
    const factor = Math.max(((AIM * allowed) / distance) ** (1 / order), (noise / distance) ** (1 / (order + 1)));
    const isGood = distance <= Math.max(allowed, 2 * noise) || (step <= shortest && Number.isFinite(distance));
    if (!isGood && step <= shortest) throw new Error('the propagator is unstable even at the shortest step');
    if (!isGood) {
      step = bounded(length * Math.max(MOST_SHRINKING, factor || 0));
      if (backup === undefined) stepping.advance(state, to, from, count);
      else machine.copy(state, backup);
      rest = 0;
      return false;
    }
    // A probe that a short leg has squeezed says little about longer steps.
    const next = bounded(Math.min(length * factor, Math.max(step, MOST_GROWTH * length)));
    const measured = distance / gain / count / power(length);
    settled += unchecked * Math.max(coefficient, distance > noise ? measured : 0) + distance / gain;
    const isSteady = next > 0.85 * step && next < 1.3 * step;
    const most = Math.min(isDriven ? LONGEST_DRIVEN_REST : LONGEST_REST, (LONGEST_SHARE * duration) / length);
    restLeft = rest = isSteady ? Math.floor(Math.min(most, 2 * rest + 2)) : 0;
    coefficient = distance > noise ? measured : Math.min(measured, noise / gain / count / power(next));
    [step, unchecked, checked] = [next, 0, length];
    renew?.(state);
    return true;
  }

  return {
    get error() {
      return settled + unchecked * coefficient;
    },
    cross(state: State, leg: Leg): Segment[] {
      const segments: Segment[] = [];
      // A drive may have a corner here, and a step that was squeezed until now is not yet checked.
      if (isDriven || Math.min(step, leg.to - leg.from) > 2 * MOST_GROWTH * checked) restLeft = 0;
      for (let from = 0; from < 1;) {
        const span = (1 - from) * (leg.to - leg.from);
        const left = Math.max(1, Math.ceil(span / step));
        const count = Math.min(left, restLeft > 0 ? restLeft : 2);
        const to = count === left ? 1 : from + ((1 - from) * count) / left;
        if (restLeft > 0) {
          stepping.advance(state, timeAt(leg, from), timeAt(leg, to), count);
          unchecked += count * power(span / left);
          restLeft -= count;
        } else if (!probe(state, timeAt(leg, from), timeAt(leg, to), count)) continue;
        segments.push({ from, to, count });
        from = to;
      }
      return segments;
    },
  };
}
