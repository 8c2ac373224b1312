/** The fields at which signals are made. F(B₀; B) is a polynomial in B₀ as far as the phases that B₀ changes are small. */
import { sampledRange, sweepNodes } from '@spindrift/epr';
import { shifted, sizeOf } from '../radical.js';
import { broadening, type Line } from './line.js';

export interface Nodes {
  readonly count: number;
  /** Whether one propagation of the nuclei serves all nodes. */
  readonly shareNuclei: boolean;
  /** The expected error, over the peak. */
  readonly error: number;
}

export const NODE_TOLERANCE = 3e-3;
const MOST_NODES = 129;
/** The nuclear Zeeman term nearly cancels in allowed lines, so its phase may be this far off. */
const NUCLEAR_PHASE = 0.03;
const TIMES = 32;

/** The time in which the label turns through all orientations, which averages the anisotropy of g. */
function averagingTime({ radical: { motion } }: Line): number {
  const free = motion.model === 'brownian' && motion.potential.length === 0 ? Math.min(...motion.rates) : 0;
  return 1 / (6 * (free + Math.min(...(motion.tumbling ?? [0]))));
}

export function chooseNodes(line: Line, duration: number): Nodes {
  const { radical, detection, options, gamma, field, lines } = line;
  if (options.fieldSweep === 'linear') return { count: 1, shareNuclei: true, error: 0 };
  const times = Array.from({ length: TIMES }, (_, i) => ((i + 0.5) * duration) / TIMES);
  // An automatic duration ends where the signal has faded, if not by the broadening then by itself.
  const own = options.duration === undefined ? Math.min(1, 1e-4 / broadening(line, duration)) : 1;
  const weights = times.map(
    (time) => (time / duration) ** detection.harmonic * broadening(line, time) * own ** (time / duration),
  );
  const mean = (f: (time: number) => number): number =>
    times.reduce((sum, time, i) => sum + weights[i] * f(time), 0) /
    weights.reduce((sum, weight) => sum + weight, 1e-300);

  const lineReach = Math.max(lines[1] - field, field - lines[0]);
  const nuclear = radical.nuclei.reduce(
    (sum, { spin, count, zeeman }) => sum + Math.sqrt(count) * spin * Math.abs(zeeman),
    0,
  );
  const shareNuclei = mean((time) => nuclear * lineReach * time) < NUCLEAR_PHASE;
  const [anisotropy, tau] = [sizeOf(shifted(radical.zeeman, gamma)), averagingTime(line)];
  const phasePerTesla = (time: number): number =>
    anisotropy * Math.min(time, Math.sqrt(tau * time)) + (shareNuclei ? 0 : nuclear * time);

  const [from, to] = sampledRange(detection);
  const errorOf = (count: number): number =>
    mean((time) => {
      if (count === 1) return phasePerTesla(time) * lineReach;
      // For n Chebyshev–Lobatto nodes and a phase of ±κ at the ends it is 4(κ/2)ⁿ/n!.
      let error = 4;
      for (let n = 1; n <= count; n++) error *= (phasePerTesla(time) * (to - from)) / 4 / n;
      return Math.min(2, error);
    });
  let count = 1;
  while (count < MOST_NODES && errorOf(count) > NODE_TOLERANCE) count++;
  return { count, shareNuclei, error: errorOf(count) };
}

export function fieldsOf({ detection, field }: Line, { count }: Nodes): number[] {
  return count === 1 ? [field] : sweepNodes(detection, count);
}
