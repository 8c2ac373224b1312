/** The values that a slider can reach. */
import type { Knob } from './knobs.js';

export interface Travel {
  /** Positions run from 0 to this. */
  readonly steps: number;
  valueAt(position: number): number;
  /** Outside 0 … steps if the value is out of reach. */
  positionOf(value: number): number;
}

const STEPS = 200;
const DECADES = 3;

/** Rates, times and tolerances matter by their order of magnitude. */
function isLogarithmic({ value, limits: { units, least } }: Knob): boolean {
  return (
    value > 0 &&
    (units.some((unit) => /^([fpnum]?s|1\/[num]?s|[num]?s-1)$/.test(unit)) || (least >= 0 && value <= 1e-3))
  );
}

/** A value written with more digits is wanted more closely: 3 moves by ± 3, and 2.008 by ± 0.05. */
function reachOf({ value, unit }: Knob): number {
  if (unit === 'deg') return 90;
  if (value === 0) return 1;
  const [digits, power] = Math.abs(value).toExponential(3).split('e');
  const decimals = digits.replace(/\.?0*$/, '').length - 2;
  return Math.min(Math.abs(value), 50 * 10 ** (Number(power) - Math.max(0, decimals)));
}

/** Around the knob's value. `widening` multiplies the reach of a slider that was pushed to its end. */
export function travelOf(knob: Knob, widening = 1): Travel {
  const { value, limits } = knob;
  const within = (x: number): number => Math.min(limits.most, Math.max(limits.least, x));
  if (limits.step === undefined && isLogarithmic(knob)) {
    const low = Math.log10(value) - DECADES / 2;
    return {
      steps: STEPS,
      valueAt: (position) => within(Number((10 ** (low + (DECADES * position) / STEPS)).toPrecision(3))),
      positionOf: (own) => (own > 0 ? (STEPS * (Math.log10(own) - low)) / DECADES : -1),
    };
  }
  const reach = widening * (limits.step ? Math.max(4 * limits.step, Math.abs(value)) : reachOf(knob));
  const decade = 10 ** Math.floor(Math.log10((2 * reach) / STEPS));
  const step = limits.step ?? decade * ([5, 2].find((factor) => factor * decade <= (2.001 * reach) / STEPS) ?? 1);
  const [first, last] = [within(value - reach), within(value + reach)].map((end) => Math.round(end / step));
  return {
    steps: last - first,
    valueAt: (position) => within(Number(((first + position) * step).toPrecision(12))),
    positionOf: (own) => own / step - first,
  };
}
