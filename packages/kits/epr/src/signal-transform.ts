/** From a signal s(t) to the response f(x) = ∫₀^∞ s(t)·exp(−i·slope·(x − centre)·t − rt) dt on a `LineGrid`. */
import { chirpZ, fftLength } from '@spindrift/numerics';
import { FEWEST_POINTS, LineGrid, sampledRange, type Detection } from './line-grid.js';

/** The coarsest grid that holds a signal of this duration. The detection must be one-sided. */
export function signalGrid(detection: Detection, duration: number): LineGrid {
  const [from, to] = sampledRange(detection);
  const cycles = (Math.abs(detection.slope) * duration * (to - from)) / (2 * Math.PI);
  // Three quarters of the Fourier indices stand for positive times, and the taper spreads each over about 130.
  return new LineGrid(detection, fftLength(Math.max(FEWEST_POINTS, (cycles + 130) / 0.75)));
}

export interface SignalSampling {
  readonly timeStep: number;
  /** The signal has one point more than this. */
  readonly steps: number;
  /** The x at which a signal that does not oscillate resonates. */
  readonly centre: number;
  /** r, in 1/s. */
  readonly relaxation: number;
}

/** Takes (re, im) pairs, and gives tapered samples. It is linear, so it can be part of a jackknife. */
export function signalTransform(
  grid: LineGrid,
  { timeStep, steps, centre, relaxation }: SignalSampling,
): (signal: Float64Array) => Float64Array {
  const { slope } = grid.detection;
  const decay = (relaxation - slope * grid.offAxis) * timeStep;
  const weights = Float64Array.from(
    { length: steps + 1 },
    (_, j) => (j === 0 || j === steps ? 0.5 : 1) * timeStep * Math.exp(-decay * j),
  );
  const [start, step] = [-slope * (grid.start - centre) * timeStep, -slope * grid.step * timeStep];
  const transform = chirpZ(weights, start, step, grid.points);
  return (signal) => {
    const samples = transform(signal);
    // Euler and Maclaurin's term for the slope at t = 0, without which a dispersion has a tilted baseline.
    const [level, turning] = [(timeStep / 12) * signal[0], (timeStep / 12) * signal[3]];
    for (let k = 0; k < grid.points; k++) {
      samples[2 * k] -= level * decay;
      samples[2 * k + 1] += level * (start + k * step) + turning;
    }
    return grid.taper(samples);
  };
}
