/** The lines and blends at one set of parameters. */
import { zeros } from '../arrays.js';
import type { ParameterFile } from '../files/par.js';
import type { Assignment, Blend } from './assignments.js';
import type { Term } from './kernel.js';

/** A frequency in MHz, with its derivatives by the free parameters and then by the candidates. */
export interface Calculated {
  readonly value: number;
  readonly slopes: readonly number[];
}

export interface Observation extends Calculated {
  /** The lines that it is made of, with their shares. */
  readonly lines: readonly number[];
  readonly shares: readonly number[];
  readonly residual: number;
  readonly error: number;
  readonly isUsed: boolean;
  /** It is the width of a blend, which should be zero. */
  readonly isWidth: boolean;
  /** What it adds to n. SPFIT counts a width once for each line of its blend. */
  readonly count: number;
}

export interface Pass {
  /** By line; none for a bad one. */
  readonly lines: readonly (Calculated | undefined)[];
  readonly observations: readonly Observation[];
}

export const countOf = (observations: readonly Observation[]): number =>
  observations.reduce((sum, { count }) => sum + count, 0);

function calculate(
  line: Assignment,
  terms: readonly (Term | null)[],
  file: ParameterFile,
  values: readonly number[],
): Calculated | undefined {
  const [upper, lower] = [terms[line.upperLevel], line.lowerLevel < 0 ? undefined : terms[line.lowerLevel]];
  if (!upper || lower === null) return undefined;
  const { parameters, free, excluded } = file;
  const slopes = zeros(free.length + values.length - parameters.length);
  let value = upper.energy - (lower?.energy ?? 0);
  upper.derivatives.forEach((derivative, p) => {
    const slope = derivative - (lower?.derivatives[p] ?? 0);
    if (p >= parameters.length) slopes[free.length + p - parameters.length] = slope;
    else if (line.isUnsplit && p >= parameters.length - excluded) value -= slope * values[p];
    else slopes[parameters[p].free] += parameters[p].ratio * slope;
  });
  if (!line.isInfrared) return { value, slopes };
  return { value: file.calibration * value, slopes: slopes.map((slope) => file.calibration * slope) };
}

/** `values` are those of the parameter lines, then a zero for each candidate. */
export function passOf(
  assignments: readonly Assignment[],
  blends: readonly Blend[],
  terms: readonly (Term | null)[],
  file: ParameterFile,
  values: readonly number[],
): Pass {
  const lines = assignments.map((line) => calculate(line, terms, file, values));
  const observations: Observation[] = [];
  const observe = (own: Omit<Observation, 'isUsed'>): void =>
    void observations.push({ ...own, isUsed: Math.abs(own.residual) < file.rejection * own.error });
  for (const blend of blends) {
    const good = blend.lines.filter((i) => lines[i]);
    const parts = good.flatMap((i) => lines[i] ?? []);
    if (parts.length === 0) continue;
    const total = good.reduce((sum, i) => sum + assignments[i].weight, 0);
    const shares = good.map((i) => assignments[i].weight / total);
    const mean = (of: (part: Calculated) => number): number =>
      parts.reduce((sum, part, i) => sum + shares[i] * of(part), 0);
    const value = mean((part) => part.value);
    const slopes = parts.length === 1 ? parts[0].slopes : parts[0].slopes.map((_, p) => mean((part) => part.slopes[p]));
    const { frequency, error } = assignments[good[0]];
    observe({ lines: good, shares, value, slopes, residual: frequency - value, error, isWidth: false, count: 1 });
    if (blend.width === undefined) continue;
    const width = Math.sqrt(mean((part) => (part.value - value) ** 2));
    const widening = slopes.map((_, p) =>
      width > 0 ? mean((part) => (part.value - value) * part.slopes[p]) / width : 0,
    );
    lines[blend.width] = { value: width, slopes: widening };
    observe({
      lines: [blend.width],
      shares: [1],
      value: width,
      slopes: widening,
      residual: -width,
      error: assignments[blend.width].error,
      isWidth: true,
      count: good.length,
    });
  }
  return { lines, observations };
}
