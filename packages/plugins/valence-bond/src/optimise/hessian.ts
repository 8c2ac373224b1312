/** The Hessian in a Krylov space, from its products with vectors, which are differences of gradients. */
import { addMultiple, inner, multiple, randomUniforms, realMatrixOf, rowsOf } from '@spindrift/numerics';
import { normalised, type Algebra } from '../algebra.js';
import type { Chart, Point, Scaled } from './chart.js';

const DIFFERENCE = 2e-6;
const MOST_PRODUCTS = 60;
/** Before so many products, a small negative eigenvalue may not have shown. */
const LEAST_PRODUCTS = 14;
/** A curvature above this cannot be told from zero. */
export const FLAT = -1e-4;

function productOf<Own extends Chart<Own>>(chart: Scaled<Own>, point: Point, vector: Float64Array): Float64Array {
  const { gradient } = chart.at(addMultiple(point.x.slice(), DIFFERENCE, vector));
  return multiple(1 / DIFFERENCE, addMultiple(gradient, -1, point.gradient));
}

/** Lanczos steps. Each gives the Ritz values, their vectors in the Krylov basis, and what leads out of that basis. */
function* krylov<Own extends Chart<Own>>(chart: Scaled<Own>, point: Point, start: Float64Array, algebra: Algebra) {
  const [basis, projected]: [Float64Array[], number[][]] = [[normalised(start)], []];
  const most = Math.min(start.length, MOST_PRODUCTS, Math.max(LEAST_PRODUCTS, 2e8 / start.length));
  const expand = (weights: Float64Array): Float64Array =>
    weights.reduce<Float64Array>(
      (sum, weight, k) => addMultiple(sum, weight, basis[k]),
      new Float64Array(start.length),
    );
  for (let size = 1; ; size++) {
    const image = productOf(chart, point, basis[size - 1]);
    projected.push(basis.map((own) => inner(own, image)));
    for (const own of [...basis, ...basis]) addMultiple(image, -inner(own, image), own);
    const leak = Math.sqrt(inner(image, image));
    const { values, rows } = algebra.eigen(
      realMatrixOf(size, size, (i, j) => projected[Math.max(i, j)][Math.min(i, j)]),
    );
    yield { size, values, vectors: rowsOf(rows), leak, expand, isLast: size >= most || leak < 1e-5 };
    basis.push(multiple(1 / leak, image));
  }
}

/** The lowest eigenvalue. Scaling the coordinates keeps its sign. */
export function lowestMode<Own extends Chart<Own>>(chart: Scaled<Own>, point: Point, algebra: Algebra) {
  const random = point.x.map((_, i) => randomUniforms({ seed: 1, stream: 0 }, i, 0)[0] - 0.5);
  // A product has no part along the directions that change nothing.
  const start = chart.chart.isRedundant && random.length > 0 ? productOf(chart, point, normalised(random)) : random;
  if (inner(start, start) < 1e-10) return undefined;
  for (const { size, values, vectors, leak, expand, isLast } of krylov(chart, point, start, algebra)) {
    const residual = Math.abs(leak * vectors[0][size - 1]);
    const isSettled = residual < Math.max(0.5 * Math.abs(values[0]), 1e-3);
    if (isLast || (isSettled && (size >= LEAST_PRODUCTS || values[0] < FLAT)))
      return { curvature: values[0], direction: expand(vectors[0]) };
  }
}

/** The step that lowers the quadratic model most within any radius, and the fall that it predicts. */
export function newtonModel<Own extends Chart<Own>>(
  chart: Scaled<Own>,
  point: Point,
  radius: number,
  algebra: Algebra,
) {
  const norm = Math.sqrt(inner(point.gradient, point.gradient));
  for (const { size, values, vectors, leak, expand, isLast } of krylov(chart, point, point.gradient, algebra)) {
    const solve = (within: number) => {
      const stepOf = (shift: number): Float64Array =>
        values.map((value, k) => (-norm * vectors[k][0]) / (value + shift));
      let [low, high] = [Math.max(0, -values[0]), Math.max(0, -values[0]) + norm / within];
      for (let halving = 0; halving < 50; halving++) {
        const [middle, trial] = [(low + high) / 2, stepOf((low + high) / 2)];
        if (inner(trial, trial) > within ** 2) low = middle;
        else high = middle;
      }
      const step = stepOf(high);
      return {
        weights: step.reduce<Float64Array>((sum, own, k) => addMultiple(sum, own, vectors[k]), new Float64Array(size)),
        fall: -step.reduce((sum, own, k) => sum + own * (norm * vectors[k][0] + (values[k] * own) / 2), 0),
      };
    };
    if (!isLast && Math.abs(leak * solve(radius).weights[size - 1]) > 0.02 * norm) continue;
    return (within: number) => {
      const { weights, fall } = solve(within);
      return { step: expand(weights), fall };
    };
  }
  throw new Error('the Krylov space has no last step');
}

/** Newton's step to the nearest stationary point, of whatever kind. */
export function stationaryStep<Own extends Chart<Own>>(
  chart: Scaled<Own>,
  point: Point,
  algebra: Algebra,
): Float64Array {
  const norm = Math.sqrt(inner(point.gradient, point.gradient));
  for (const { size, values, vectors, leak, expand, isLast } of krylov(chart, point, point.gradient, algebra)) {
    const weights = new Float64Array(size);
    values.forEach((value, k) =>
      addMultiple(weights, (-norm * vectors[k][0] * value) / (value ** 2 + FLAT ** 2), vectors[k]),
    );
    if (isLast || Math.abs(leak * weights[size - 1]) < 0.01 * norm) return expand(weights);
  }
  throw new Error('the Krylov space has no last step');
}
