/** Builds the model of a measurement, and chooses the method for it. */
import { type RingSymmetry, greatestCommonDivisor } from '@spindrift/numerics';
import { along, type Method, type Model } from '../model.js';
import { RHOMBIC } from '../orientation/body-basis.js';
import { bodySeries, CONSTANT, projectionOf, rankOf } from '../orientation/body-function.js';
import { driftTerm, rootPopulation, weightWhere } from '../orientation/equilibrium.js';
import { bodyFactors } from '../orientation/factors.js';
import type { Measurement } from '../problem.js';
import { isotropicFrequency, spinModel, type SpinModel } from '../spins/coherences.js';
import { spinBlocks } from '../spins/equivalent.js';
import { firstReach, support, type Reach } from './limits.js';

export interface Plan {
  /** To be tried in turn, until one converges. */
  readonly models: readonly Model[];
  readonly reach: Reach;
  /** The order of elimination to start from, and how far to raise it for a check; 0 if nothing is eliminated. */
  readonly order: number;
  readonly orderStep: number;
  readonly symmetry: RingSymmetry;
}

/** Elimination is a series in the ratio of couplings to the gap. Above this ratio it is not used. */
const STRONG = 0.12;

/** The smallest detuning of an eliminated coherence anywhere on the axis. */
function smallestGap({ sweep, detection }: Measurement, block: SpinModel): number {
  let gap = Infinity;
  block.coherences.forEach((coherence, i) => {
    if (block.depth[i] === 0) return;
    const detuning = (x: number): number =>
      isotropicFrequency(block.sites[0], coherence, along(sweep.field, x)) - along(sweep.frequency, x);
    const [first, last] = [detuning(detection.from), detuning(detection.to)];
    gap = Math.min(gap, first * last <= 0 ? 0 : Math.min(Math.abs(first), Math.abs(last)));
  });
  return gap;
}

/** What the isotropic diagonal leaves of H: the largest norm of a row, as a root mean square over orientations. */
function couplingSize({ sites: [terms], M }: SpinModel, field: number): number {
  let largest = 0;
  for (let a = 0; a < M.length; a++) {
    let sum = 0;
    for (const { f, constant, perField } of terms) {
      for (let at = 2 * a * M.length; at < 2 * (a + 1) * M.length; at++)
        if (f !== CONSTANT || at !== 2 * a * (M.length + 1))
          sum += (constant[at] + field * perField[at]) ** 2 / (2 * rankOf(f) + 1);
    }
    largest = Math.max(largest, sum);
  }
  return Math.sqrt(largest);
}

export function planOf(measurement: Measurement, tolerance: number): Plan {
  const { groups, body, options, resonance, detection, sweep, extent } = measurement;
  const { alike, order, exchange, gaussian, lorentzian, frames, jumps, isFixed } = measurement;
  const observation = { observed: groups.observed, alike, order, ...resonance, highField: options.highField };
  const blocks = spinBlocks(groups).map((block) => spinModel(block, frames, observation));
  const terms = blocks.flatMap((block) => block.sites.flat());
  const drift = driftTerm(body);
  const root = rootPopulation(body.potential, 1e-3 * tolerance ** 2);
  const factors = bodyFactors(body, drift, isFixed ? [] : terms.map(({ f }) => f));

  const gap = Math.min(...blocks.map((block) => smallestGap(measurement, block)));
  const spinRatio = Math.max(...blocks.map((block) => couplingSize(block, resonance.field))) / gap;
  const driftSize = Math.sqrt(weightWhere(drift, ({ L }) => L > 0));
  const jumpSize = Math.max(...jumps.operator.map((row, i) => row[i]));
  const ratio = spinRatio + (driftSize + jumpSize + Math.abs(body.rates[0] - body.rates[1])) / gap;
  const methods: Method[] = spinRatio < STRONG && ratio < 3 * STRONG ? ['partitioned', 'whole'] : ['whole'];
  const nonlinear = spinRatio >= STRONG || extent.zeeman.anisotropy > 0.3 * extent.gamma;
  if (nonlinear && sweep.field[1] !== 0) methods.unshift('shift-invert');

  // The third order can vanish where the fourth does not, so one step is a fair check only if the fourth is negligible.
  const slope = Math.abs(detection.slope);
  const skipsFourth = 4 * (spinRatio * ratio) ** 2 * gap < 0.05 * tolerance * slope * Math.max(gaussian, lorentzian);
  const evenInTime = terms.every(({ constant, perField }) =>
    constant.every((x, at) => at % 2 === 0 || (x === 0 && perField[at] === 0)),
  );
  const reach = firstReach(measurement, support(root, tolerance / 10), tolerance);
  const relaxation = (slope * lorentzian) / 2;
  return {
    models: methods.map((method) => ({
      ...{ blocks, rates: body.rates, isFixed, jumps, root, drift, factors, relaxation, exchange, sweep, method },
      detection: { ...detection, oneSided: method !== 'shift-invert' },
    })),
    reach: factors.some((f) => f === RHOMBIC || projectionOf(f) > 0) ? reach : { ...reach, K: 0 },
    order: gap === Infinity || skipsFourth ? 0 : 2,
    orderStep: gap === Infinity ? 0 : skipsFourth ? 1 : 2,
    symmetry: {
      fold: isFixed ? 1 : greatestCommonDivisor(body.potential.map(({ M }) => M)),
      inversion: evenInTime,
      mirror: !isFixed && evenInTime && bodySeries(body.potential).every(({ im }) => im === 0),
    },
  };
}
