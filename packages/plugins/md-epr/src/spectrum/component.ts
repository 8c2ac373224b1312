/** The spectrum of one component, converged or as an earlier run froze it. */
import type { PrepareContext } from '@spindrift/core';
import { exactSweep, signalGrid, signalTransform, type LineGrid } from '@spindrift/epr';
import { averageSignals, partOf, type Context, type Curve, type Effort } from '../average.js';
import { clockOf, type Clock } from '../clock.js';
import { checkLength, longestWindow, planOf, runsOf } from '../planning.js';
import type { SignalPlan } from '../signal/plan.js';
import { written } from '../times.js';
import { stepsOf, taperOf, taperWidth } from './duration.js';
import type { Line } from './line.js';
import { chooseNodes, fieldsOf, NODE_TOLERANCE, type Nodes } from './nodes.js';

export interface Frozen {
  readonly clock: Clock;
  readonly steps: number;
  readonly nodes: Nodes;
  readonly taper: number;
  readonly effort: Effort;
}

export interface ComponentSpectrum {
  readonly curve: Curve;
  readonly samples: number;
  /** Of the absorption on the axis. */
  readonly area: number;
  readonly frozen: Frozen;
}

const HALVES_TOLERANCE = 0.05;

export const percent = (fraction: number): string => `${Number((100 * fraction).toPrecision(2))} %`;

/** From one set of signals, at all fields, to samples of f on the grid. */
function responseOf(line: Line, plan: SignalPlan, grid: LineGrid): (set: Float64Array, taper: number) => Float64Array {
  const { timeStep, steps, fields } = plan;
  const transform = signalTransform(grid, {
    timeStep,
    steps,
    centre: line.frequency / line.gamma,
    relaxation: line.relaxation,
  });
  const length = 2 * (steps + 1);
  return (set, taper) => {
    const responses = fields.map((_, node) => {
      const signal = set.subarray(node * length, (node + 1) * length);
      return transform(
        taper > 0 ? signal.map((value, i) => value * Math.exp(-taper * ((i >> 1) / steps) ** 2)) : signal,
      );
    });
    return exactSweep(grid, fields, responses);
  };
}

/** `difference` is that of the two halves of a file. Only what exceeds its own sampling error counts. */
function warnOfHalves(spectrum: Curve, difference: Curve, context: Context): void {
  const peak = spectrum.values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const apart = difference.values.reduce(
    (most, value, i) => Math.max(most, Math.abs(value) - 3 * (difference.error?.[i] ?? 0)),
    0,
  );
  if (apart > HALVES_TOLERANCE * peak)
    context.warn(
      `the spectra of the two halves of the trajectory differ by ${percent(apart / peak)} of the peak: it is too short to sample the motion`,
    );
}

export async function componentSpectrum(
  line: Line,
  axis: Float64Array,
  context: Context & PrepareContext,
  frozen: Frozen | undefined,
  onPartial: (curve: Curve, fraction: number) => void,
): Promise<ComponentSpectrum> {
  const runs = await runsOf(line, context);
  const clock = clockOf(line, runs, { frozen: frozen?.clock }, context);
  const planFor = (steps: number): SignalPlan => planOf(line, runs, clock, steps);
  const steps = frozen?.steps ?? (await stepsOf(line, clock.timeStep, longestWindow(runs, clock), planFor, context));
  checkLength(line, runs, clock, steps, context);
  const duration = steps * clock.timeStep;
  const nodes = frozen?.nodes ?? chooseNodes(line, duration);
  if (nodes.error > NODE_TOLERANCE)
    context.warn(
      `not converged in the field sweep: the error may be ${percent(nodes.error)} of the peak; shorten the axis, or add a linewidth`,
    );

  const basic = planFor(steps);
  const { inner } = basic.paths;
  const halves = inner.kind === 'recorded' && inner.starts.length > 1;
  const plan = {
    ...basic,
    halves,
    fields: fieldsOf(line, nodes),
    nuclearField: nodes.shareNuclei ? line.field : undefined,
  };
  const grid = signalGrid(line.detection, duration);
  const response = responseOf(line, plan, grid);
  let taper = 0;
  const detector = (mean: Float64Array, noise: number) => {
    taper = frozen?.taper ?? taperOf(line, plan, mean, noise);
    return (signals: Float64Array): Float64Array => {
      const sets = halves ? [signals, signals.subarray(signals.length / 2)] : [signals];
      const spectra = new Float64Array(sets.length * axis.length);
      sets.forEach((set, i) => spectra.set(grid.spectrum(response(set, taper), axis), i * axis.length));
      return spectra;
    };
  };
  const { mean, curve, samples, effort } = await averageSignals(
    {
      plan,
      samples: line.options.samples,
      frozen: frozen?.effort,
      detector,
      judged: axis.length,
      onPartial: (both, fraction) => onPartial(partOf(both, 0, axis.length), fraction),
    },
    context,
  );

  const spectrum = partOf(curve, 0, axis.length);
  if (halves) warnOfHalves(spectrum, partOf(curve, axis.length, 2 * axis.length), context);
  if (taper > 0)
    context.warn(
      `the signal has not decayed after ${written(duration)}, so it is tapered, which adds a Gaussian width of ${(1e3 * taperWidth(line, plan, taper)).toPrecision(2)} mT; lengthen options.duration, or add a linewidth`,
    );
  return {
    curve: spectrum,
    samples,
    area: grid.area(response(mean, taper)),
    frozen: { clock, steps, nodes, taper, effort },
  };
}
