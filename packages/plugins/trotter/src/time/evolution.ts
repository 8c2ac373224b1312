import type { Leg } from '@spindrift/quench';
import type { State } from '../machine.js';
import type { Stepping } from './stepping.js';

/** So many equal steps between two shares of a leg. */
export interface Segment {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** The segments of each leg. */
export type Schedule = (readonly Segment[])[];

export interface StepControl {
  /** Takes a state through the next leg, and says by which steps. */
  cross(state: State, leg: Leg): Segment[];
  /** The estimate of ‖ψ − ψ_exact‖ so far; NaN if there is none. */
  readonly error: number;
}

export const timeAt = ({ from, to }: Leg, share: number): number => from + share * (to - from);

/** The first state to cross a leg settles its steps. All others take the same, forward or back. */
export class Evolution {
  constructor(
    readonly stepping: Stepping,
    readonly legs: readonly Leg[],
    readonly control: StepControl,
    readonly schedule: Schedule,
  ) {}

  forward(state: State, index: number): void {
    const leg = this.legs[index];
    if (index === this.schedule.length) this.schedule.push(leg.to > leg.from ? this.control.cross(state, leg) : []);
    else
      for (const { from, to, count } of this.schedule[index])
        this.stepping.advance(state, timeAt(leg, from), timeAt(leg, to), count);
  }

  /** From the end of a leg to t = 0. */
  backward(state: State, last: number): void {
    const { stepping, legs, schedule } = this;
    if (stepping.order === Infinity) {
      if (legs[last].to > 0) stepping.advance(state, legs[last].to, 0, 1);
      return;
    }
    for (let index = last; index >= 0; index--)
      for (const { from, to, count } of schedule[index].toReversed())
        stepping.advance(state, timeAt(legs[index], to), timeAt(legs[index], from), count);
  }

  get longestStep(): number {
    let longest = 0;
    this.schedule.forEach((segments, index) => {
      const span = this.legs[index].to - this.legs[index].from;
      for (const { from, to, count } of segments) longest = Math.max(longest, (span * (to - from)) / count);
    });
    return longest;
  }
}
