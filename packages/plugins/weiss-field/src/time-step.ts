import { embeddedLinearAlgebra, realMatrix } from '@spindrift/numerics';
import { dot, type Tensor } from '@spindrift/core';
import { forEachPair, legsOf, modulationBound, stepCount, type SpinHalfPart } from '@spindrift/quench';
import type { Problem } from './problem.js';

export interface Step {
  readonly from: number;
  readonly to: number;
  /** The output time that it ends on, if any. An output at t = 0 has a step of no length. */
  readonly output?: number;
}

/** The angle by which the strongest local field turns a spin in one automatic step, and by which a drive advances. */
const [SPIN_ANGLE, DRIVE_ANGLE] = [0.1, 0.2];

function largestSingularValue(tensor: Tensor): number {
  if (tensor.every((row, i) => row.every((value, j) => i === j || value === 0)))
    return Math.max(...tensor.map((row, i) => Math.abs(row[i])));
  const gram = Float64Array.from(tensor.flatMap((row) => tensor.map((other) => dot(row, other))));
  return Math.sqrt(Math.max(...embeddedLinearAlgebra.eigenvaluesHermitian(realMatrix(3, 3, gram))));
}

/** 0.1 / max_i (|h_i| + Σ_k ‖J_ik‖/2). A `rough` one visits no pairs, and takes every site to have all its bonds. */
export function automaticStep({ parts, quench: { model, times } }: Problem, rough = false): number {
  const rates = new Float64Array(model.spins.length);
  let [ofBonds, ofDrives] = [0, 0];
  for (const part of parts) {
    const { modulation, fields, repeated } = part;
    const bound = modulationBound(modulation);
    if (modulation && 'period' in modulation) ofDrives = Math.max(ofDrives, (2 * Math.PI) / modulation.period);
    rates.forEach((_, i) => (rates[i] += bound * Math.hypot(fields[3 * i], fields[3 * i + 1], fields[3 * i + 2])));
    const visited: SpinHalfPart = rough ? { ...part, repeated: [] } : part;
    let last: { tensor?: Tensor; rate: number } = { rate: 0 };
    forEachPair(visited, model.lattice, (i, j, tensor) => {
      if (tensor !== last.tensor) last = { tensor, rate: (bound * largestSingularValue(tensor)) / 2 };
      rates[i] += last.rate;
      rates[j] += last.rate;
    });
    if (rough)
      for (const { tensor } of repeated)
        ofBonds += (bound * largestSingularValue(tensor)) / (model.lattice?.basis.length ?? 1);
  }
  const fastest = ofBonds + rates.reduce((most, rate) => Math.max(most, rate));
  return Math.min(SPIN_ANGLE / fastest, DRIVE_ANGLE / ofDrives, times[times.length - 1] || 1);
}

export function stepsOf({ parts, quench }: Problem, timeStep: number): Step[] {
  return legsOf(parts, quench.times).flatMap((leg) => {
    const count = Math.max(1, stepCount(leg, timeStep));
    const at = (n: number): number => (n === count ? leg.to : leg.from + ((leg.to - leg.from) * n) / count);
    return Array.from({ length: count }, (_, n) => ({
      from: at(n),
      to: at(n + 1),
      output: n + 1 === count ? leg.output : undefined,
    }));
  });
}
