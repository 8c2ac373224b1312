/** One set against its model: r = (scale·model + baseline − data)/σ, with the linear unknowns solved exactly. */
import type { DataSet, Reading } from './data/data-set.js';
import { smoothed } from './data/series.js';
import { addScaled, dot, solveNonNegative } from './least-squares.js';

/** Changes to what is compared. */
export interface View {
  /** Data and model are smoothed alike, over this share of their length. */
  readonly smoothing?: number;
  /** For each set, what a resampling adds to its data. */
  readonly shifts?: readonly Float64Array[];
}

export interface Comparison {
  /** The free scales, and then the baseline by rising power. */
  readonly coefficients: Float64Array;
  /** The derivatives of the residuals by the coefficients. */
  readonly columns: readonly Float64Array[];
  /** An orthonormal basis of those columns whose coefficients are not held at zero. */
  readonly span: readonly Float64Array[];
  readonly residuals: Float64Array;
  /** Σr², but no less than rounding would leave. */
  readonly ssr: number;
  readonly isExact: boolean;
}

const ROUNDING = 1e-13;

function weighted(values: Float64Array, weights: Float64Array): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) result[i] = values[i] * weights[i];
  return result;
}

/** The reading as a view has it. */
export function viewed(reading: Reading, { smoothing, shifts }: View, set: number): Reading {
  if (!smoothing && !shifts) return reading;
  const { points } = reading;
  // Counts cannot be smoothed.
  const smooth = (values: Float64Array): Float64Array =>
    smoothing && !points.trials && points.abscissa ? smoothed(values, points.series(), smoothing) : values;
  const data = smooth(shifts ? addScaled(points.data.slice(), 1, shifts[set]) : points.data);
  return { points: { ...points, data }, curves: reading.curves.map(smooth) };
}

/** The model with its scales, and with its baseline unless that is not wanted. */
export function modelOf(
  { settings }: DataSet,
  { points, curves }: Reading,
  coefficients: Float64Array,
  hasBaseline = true,
): Float64Array {
  const scales = settings.scale === false ? 0 : curves.length;
  const model = scales === 0 ? curves[0].slice() : new Float64Array(points.data.length);
  for (let c = 0; c < scales; c++) addScaled(model, coefficients[c], curves[c]);
  if (hasBaseline) points.powers.forEach((power, j) => addScaled(model, coefficients[scales + j], power));
  return model;
}

export function residualsOf(set: DataSet, reading: Reading, coefficients: Float64Array): Float64Array {
  const { data, weights, trials } = reading.points;
  const residuals = modelOf(set, reading, coefficients);
  for (let i = 0; i < data.length; i++)
    residuals[i] = weights[i] * (trials ? devianceResidual(residuals[i], data[i], trials[i]) : residuals[i] - data[i]);
  return residuals;
}

export function compare(set: DataSet, reading: Reading): Comparison {
  const { scale } = set.settings;
  const { points, curves } = reading;
  const columns = [...(scale === false ? [] : curves), ...points.powers].map((column) =>
    weighted(column, points.weights),
  );
  const data = weighted(points.data, points.weights);
  const least = ROUNDING ** 2 * dot(data, data) + 1e-300;
  const target =
    scale === false && columns.length > 0 ? addScaled(data, -1, weighted(curves[0], points.weights)) : data;
  const { x: coefficients, q: span } =
    columns.length > 0
      ? solveNonNegative(columns, target, scale === 'each' ? curves.length : 0)
      : { x: new Float64Array(0), q: [] };
  const residuals = residualsOf(set, reading, coefficients);
  const ssr = dot(residuals, residuals);
  return { coefficients, columns, span, residuals, ssr: Math.max(ssr, least), isExact: ssr <= least };
}

/** The signed root of the deviance 2n [s ln(s/p) + (1 − s) ln((1 − s)/(1 − p))] of a share s of n trials. */
function devianceResidual(probability: number, share: number, trials: number): number {
  const p = Math.min(Math.max(probability, 1e-300), 1 - 1e-16);
  // a ln(a/b) + b − a, without cancellation where b is near a. The linear terms of the two outcomes add up to zero.
  const part = (a: number, b: number, gap: number): number =>
    a <= 0 ? b : gap - a * (Math.abs(gap) < a / 2 ? Math.log1p(gap / a) : Math.log(b / a));
  const deviance = 2 * trials * (part(share, p, p - share) + part(1 - share, 1 - p, share - p));
  return Math.sign(p - share) * Math.sqrt(Math.max(0, deviance));
}
