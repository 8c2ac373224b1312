/** s(t) = ⟨tr(S₊†·U·S₊·U†)⟩/tr(S₊†S₊) along paths. A few paths first find how long it lasts, and the field nodes. */
import { Ensemble, errorOverPeak, sampleEnsemble, type PrepareContext, type TaskContext } from '@spindrift/core';
import { sampledRange } from '@spindrift/epr';
import { overlap } from '@spindrift/redfield';
import { fadingTime, fieldsOf, type Curve, type Line } from '../line.js';
import { combination, timesI } from '../matrices.js';
import { runsOf } from '../molecule.js';
import { operatorsOf, spinVector } from '../operators.js';
import { percent, writtenTime } from '../words.js';
import { affordableSamples, clockOf, frequenciesOf } from './clock.js';
import { trajectories } from './kernel.js';
import { longestPath, planOf, warnIfShort, type Plan } from './plan.js';
import { detectorOf, lineReach, nodeError, tailOf, type Sampling } from './signals.js';

export type FrozenPaths = Sampling & { readonly rounds: readonly number[] };
type Context = PrepareContext & Pick<TaskContext, 'reduce'>;

const [PILOT_BLOCKS, PILOT_BLOCK] = [16, 16];
/** Once the pilot's signal has sunk to this, just above its noise, it is followed for so many times as long. */
const [PILOT_LEVEL, PILOT_STRETCH] = [0.1, 2.5];
/** What may be left at the end of a signal, and the error of half the field nodes. */
const [TAIL_TOLERANCE, NODE_TOLERANCE] = [3e-3, 2e-2];
/** Below this error the polynomial through the nodes has begun to converge. */
const CONVERGING = 0.35;
const [FIRST_LENGTH, MOST_LENGTH, MOST_NODES] = [32, 2 ** 15, 65];
/** Of the sums of one unit; the jackknife keeps 64 such. */
export const MOST_POINTS = 2 ** 18;

export async function trajectorySpectrum(
  { molecule, sweep, observed, order, index }: Line,
  axis: Float64Array,
  frozen: FrozenPaths | undefined,
  context: Context,
  onPartial: (curve: Curve, fraction: number) => void,
): Promise<{ curve: Curve; area: number; frozen: FrozenPaths }> {
  const { hamiltonian } = molecule.system;
  const [operators, runs] = [operatorsOf(hamiltonian), await runsOf(molecule, context)];
  const [x, y] = spinVector(hamiltonian.spins, observed);
  const size = Math.sqrt(2 * overlap(x, x));
  const raising = combination([1 / size, order / size], [x, timesI(y)]);
  const ends = fieldsOf(sweep, 2);
  const frequencies = frequenciesOf(operators, ends);
  const [from, to] = sampledRange(sweep.detection);
  const lines = Math.max(...ends.map((field) => lineReach(operators, raising, sweep, field))) + frequencies.anisotropic;
  // Nothing turns by more than a radian from one point of a signal to the next.
  const interval = 1 / Math.max(lines, (Math.abs(sweep.detection.slope) * (to - from)) / 2);
  const clock = frozen?.clock ?? clockOf(molecule, frequencies, runs, interval, context);
  const stride = frozen?.stride ?? Math.max(1, Math.floor(interval / clock.timeStep + 1e-9));
  if (clock.timeStep > 2 * interval)
    context.warn(
      `the axis needs a step of ${writtenTime(interval)}, so its far ends are distorted; shorten the axis or the step`,
    );

  const planFor = (length: number, fields: readonly number[]): Plan & { mostSamples: number } => {
    const mostSamples = affordableSamples(molecule, length * stride, fields.length, context);
    const times = Float64Array.from({ length: length + 1 }, (_, j) => j * stride * clock.timeStep);
    const request = { molecule, operators, runs, frequencies, clock, fields, times, ensemble: index };
    return { ...planOf({ ...request, start: { constant: raising }, observables: [raising] }), mostSamples };
  };
  const pilot = (plan: Plan, count: number): Promise<Ensemble> => {
    const units = Array.from({ length: PILOT_BLOCKS }, (_, i) => ({ plan, block: { first: i * count, count } }));
    const add = (ensemble: Ensemble, sums: Float64Array): Ensemble => {
      ensemble.add(sums, count);
      return ensemble;
    };
    return context.reduce(trajectories, units, add, new Ensemble());
  };
  const faded = Math.ceil(fadingTime(sweep) / (stride * clock.timeStep));
  const longest = Math.max(2, Math.min(MOST_LENGTH, faded, Math.floor((longestPath(runs, clock) - 1) / stride)));

  const chooseLength = async (): Promise<number> => {
    for (let length = FIRST_LENGTH; PILOT_STRETCH * length < longest; length = Math.ceil(1.5 * length)) {
      affordableSamples(molecule, PILOT_STRETCH * length * stride, 1, context);
      const signal = (await pilot(planFor(length, [sweep.field]), PILOT_BLOCK)).mean();
      if (tailOf(sweep, { clock, length, stride, nodes: 1 }, signal, 1 / 3) < PILOT_LEVEL)
        return Math.ceil(PILOT_STRETCH * length);
    }
    return longest;
  };
  const canDouble = (nodes: number, length: number): boolean => nodes < MOST_NODES && 2 * nodes * length <= MOST_POINTS;
  const chooseNodes = async (length: number): Promise<number> => {
    if (!sweep.isExact) return 1;
    for (let nodes = 3; ; nodes = 2 * nodes - 1) {
      if (!canDouble(nodes, length)) return nodes;
      const ensemble = await pilot(planFor(length, fieldsOf(sweep, nodes)), PILOT_BLOCK / 2);
      let error = nodeError(sweep, { clock, length, stride, nodes }, ensemble, axis);
      if (error > CONVERGING) continue;
      // The pilot's noise would hide the next errors, but each doubling about squares them. The full run checks that.
      for (; error > NODE_TOLERANCE && canDouble(nodes, length); error **= 2) nodes = 2 * nodes - 1;
      return nodes;
    }
  };

  let length = frozen?.length ?? (await chooseLength());
  let nodes = frozen?.nodes ?? (await chooseNodes(length));
  for (;;) {
    const sampling = { clock, length, stride, nodes };
    const plan = planFor(length, fieldsOf(sweep, sampling.nodes));
    const { grid, response } = detectorOf(sweep, sampling);
    const middle = 2 * (length + 1) * Math.floor(sampling.nodes / 2);
    const { summary, rounds } = await sampleEnsemble(context, {
      kernel: trajectories,
      input: (block) => ({ plan, block }),
      summarise: (ensemble: Ensemble) => ({
        ensemble,
        curve: ensemble.jackknife((signals) => grid.spectrum(response(signals), axis)),
      }),
      samples: frozen?.rounds ?? molecule.options.samples,
      target: { errorOf: ({ curve }) => errorOverPeak(curve), error: 0.01, mostSamples: plan.mostSamples },
      largestBlock: 128,
      onPartial: ({ curve }, fraction) => onPartial(curve, fraction),
    });
    const signal = summary.ensemble.jackknife((signals) => signals.subarray(middle, middle + 2 * length + 2));
    const left = tailOf(sweep, sampling, signal.values, 0.1) - 2.5 * tailOf(sweep, sampling, signal.error, 0.1);
    const isCut = left > TAIL_TOLERANCE && length < faded;
    const rough = sweep.isExact && !frozen ? nodeError(sweep, sampling, summary.ensemble, axis) : 0;
    const [isLonger, isFiner] = [
      isCut && !frozen && length < longest,
      rough > NODE_TOLERANCE && canDouble(nodes, length),
    ];
    if (isLonger) length = Math.min(longest, 2 * length);
    if (isFiner) nodes = 2 * nodes - 1;
    if (isLonger || isFiner) continue;
    if (rough > NODE_TOLERANCE)
      context.warn(
        `not converged in the field sweep: the error may be ${percent(rough)} of the peak; shorten the axis, or add a linewidth`,
      );
    if (isCut) {
      context.warn(
        `the signal is cut off at ${writtenTime(plan.steps * clock.timeStep)}${runs.length > 0 ? ' (trajectory too short)' : ''}, with ${percent(left)} left, which adds ripples; add a linewidth, or use method redfield`,
      );
    }
    warnIfShort(plan, runs, clock, context.warn);
    return {
      curve: summary.curve,
      area: grid.area(response(summary.ensemble.mean())),
      frozen: { ...sampling, rounds },
    };
  }
}
