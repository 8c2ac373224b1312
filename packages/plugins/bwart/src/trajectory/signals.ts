/** From the signals at the field nodes to a spectrum, and how well they serve. */
import type { Ensemble } from '@spindrift/core';
import { exactSweep, signalGrid, signalTransform } from '@spindrift/epr';
import { embeddedLinearAlgebra } from '@spindrift/numerics';
import { broadening, carrierOf, fieldsOf, type Sweep } from '../line.js';
import { combination, dense, inBasis, peakOf, type Matrix } from '../matrices.js';
import { hamiltonianOf, type Operators } from '../operators.js';
import type { Clock } from './clock.js';

export interface Sampling {
  readonly clock: Clock;
  /** A signal has so many intervals, each of so many steps. */
  readonly length: number;
  readonly stride: number;
  readonly nodes: number;
}

const centreOf = ({ detection }: Sweep): number => (detection.from + detection.to) / 2;
/** Signals are taken to a frame that turns at this rate, where a line at the centre of the axis stands still. */
const frameOf = (sweep: Sweep, field: number): number =>
  carrierOf(sweep, field) - sweep.detection.slope * centreOf(sweep);

/** The largest offset, in that frame, of a transition that is not negligible. */
export function lineReach(operators: Operators, raising: Matrix, sweep: Sweep, field: number): number {
  const { values, vectors } = embeddedLinearAlgebra.eigenHermitian(dense(hamiltonianOf(operators, field)));
  const moments = inBasis(raising, vectors);
  let reach = 0;
  values.forEach((upper, a) =>
    values.forEach((lower, b) => {
      const at = 2 * (a * values.length + b);
      if (moments[at] ** 2 + moments[at + 1] ** 2 > 1e-6 / values.length)
        reach = Math.max(reach, Math.abs(upper - lower - frameOf(sweep, field)));
    }),
  );
  return reach;
}

/** From the mean signals at all nodes to samples of f on a grid. It is linear. */
export function detectorOf(sweep: Sweep, { clock, length, stride, nodes }: Sampling) {
  const timeStep = stride * clock.timeStep;
  const grid = signalGrid(sweep.detection, length * timeStep);
  const transform = signalTransform(grid, {
    timeStep,
    steps: length,
    centre: centreOf(sweep),
    relaxation: sweep.relaxation,
  });
  const fields = fieldsOf(sweep, nodes);
  const turns = fields.map((field) => {
    const angle = frameOf(sweep, field) * timeStep;
    return Float64Array.from({ length: 2 * length + 2 }, (_, at) =>
      (at % 2 === 0 ? Math.cos : Math.sin)(angle * (at >> 1)),
    );
  });
  const response = (signals: Float64Array): Float64Array => {
    const responses = turns.map((turn, node) => {
      const [s, turned] = [signals.subarray(node * turn.length), new Float64Array(turn.length)];
      for (let at = 0; at < turn.length; at += 2) {
        turned[at] = s[at] * turn[at] - s[at + 1] * turn[at + 1];
        turned[at + 1] = s[at] * turn[at + 1] + s[at + 1] * turn[at];
      }
      return transform(turned);
    });
    return exactSweep(grid, fields, responses);
  };
  return { grid, response };
}

/** The rms of the broadened signal over the last share of its length. `pairs` are its values, or their errors. */
export function tailOf(sweep: Sweep, { clock, length, stride }: Sampling, pairs: Float64Array, share: number): number {
  const first = Math.floor((1 - share) * length);
  let sum = 0;
  for (let j = first; j <= length; j++)
    sum += (pairs[2 * j] ** 2 + pairs[2 * j + 1] ** 2) * broadening(sweep, j * stride * clock.timeStep) ** 2;
  return Math.sqrt(sum / (length + 1 - first));
}

/**
 * How far the spectrum moves, over its peak, if every other node is left out. Only what exceeds the sampling error
 * counts: spin flips make the noise of a path change fast with the field, though the mean is smooth.
 */
export function nodeError(sweep: Sweep, sampling: Sampling, ensemble: Ensemble, axis: Float64Array): number {
  const [fine, coarse] = [sampling.nodes, (sampling.nodes + 1) / 2].map((nodes) =>
    detectorOf(sweep, { ...sampling, nodes }),
  );
  const size = 2 * sampling.length + 2;
  const { values, error } = ensemble.jackknife((signals) => {
    const fewer = signals.filter((_, at) => Math.floor(at / size) % 2 === 0);
    return fine.grid.spectrum(combination([1, -1], [fine.response(signals), coarse.response(fewer)]), axis);
  });
  const { peak } = fine.grid.render(fine.response(ensemble.mean()));
  return peakOf(values.map((value, i) => Math.max(0, Math.abs(value) - 3 * error[i]))) / peak;
}
