import { GROUPS, type Estimate } from '@spindrift/core';
import { LANES } from '@spindrift/numerics';
import { legsOf, modulationBound, momentsOf, pairCount, stepCount } from '@spindrift/quench';
import { choicesOf } from './couplings.js';
import { copiesOf } from './integrator.js';
import { EXTRA } from './plan.js';
import { sampleCount, type Problem } from './problem.js';

const MOST_BYTES = 3.5e9;

/** How fast a typical spin turns: its field, and the root mean square of that of its partners. */
function rateOf({ parts, quench: { model, dissipation } }: Problem): number {
  const square = (tensor: readonly (readonly number[])[]): number =>
    tensor.reduce((sum, [x, y, z]) => sum + x * x + y * y + z * z, 0);
  const rates = parts.map((part) => {
    let squares = part.pairs.reduce((sum, { tensor }) => sum + square(tensor), 0);
    for (const bond of part.repeated)
      squares += square(bond.tensor) * pairCount({ ...part, pairs: [], repeated: [bond] }, model.lattice);
    const field = part.fields.reduce((most, h) => Math.max(most, Math.abs(h)), 0);
    const drive = part.modulation && 'period' in part.modulation ? (2 * Math.PI) / part.modulation.period : 0;
    return drive + modulationBound(part.modulation) * (field + Math.sqrt((2 * squares) / model.spins.length));
  });
  return [...rates, ...Object.values(dissipation ?? {})].reduce((sum, rate) => sum + rate, 0);
}

/** The floating-point operations of one trajectory, and the memory of a unit. */
export function workOf(problem: Problem): { operations: number; bytes: number; steps: number } {
  const { quench, parts, options, precision, tolerance } = problem;
  const sites = quench.model.spins.length;
  const timeStep = options.timeStep ?? (3 * tolerance ** 0.2) / rateOf(problem);
  const steps = legsOf(parts, quench.times).reduce((sum, leg) => sum + stepCount(leg, timeStep), 0);
  const choices = choicesOf(problem);
  const product = 2 * choices.reduce((sum, { cost }) => sum + cost, 0);
  const [real, copies] = [precision === 'single' ? 4 : 8, copiesOf(options.timeStep)];
  const hasMatrix = choices.some(({ form }) => form !== 'stencil');
  const lanes = hasMatrix || options.exhaustive ? LANES : Math.min(LANES, 4 + options.samples / GROUPS);
  const [evaluation, bytes] =
    options.correlationOrder === 1
      ? [product + 60 * sites, 3 * real * sites * lanes * (copies + 2 + choices.length)]
      : [
          3 * sites * product + 300 * sites ** 2 + 2000,
          (72 * copies + 13 + 18 * (real + 8) * (choices.length + 0.5)) * sites ** 2,
        ];
  const sums = 9 * GROUPS * quench.times.length * momentsOf(quench, EXTRA.count).width;
  return {
    steps,
    operations: ((copies - 3) * steps + quench.times.length) * evaluation,
    bytes: 1e6 + 400 * sites + sums + choices.reduce((sum, choice) => sum + choice.bytes, bytes),
  };
}

export function estimate(problem: Problem): Estimate {
  const { operations, bytes, steps } = workOf(problem);
  const samples = problem.schemes.reduce((sum, scheme) => sum + sampleCount(problem, scheme), 0);
  const order = problem.options.correlationOrder === 2 ? 'correlationOrder: 1, or ' : '';
  return {
    bytes,
    operations: samples * operations,
    mostBytes: MOST_BYTES,
    advice: `a trajectory has about ${steps} steps; use ${order}fewer sites, samples or times`,
  };
}
