/**
 * The least of one energy, or of two that must be equal: quasi-Newton steps on the Lagrangian in a trust region
 * (Nocedal and Wright 2006, chapter 18). Energies are in eV and lengths in ångström.
 */
import {
  addMultiple,
  inner,
  largest,
  multiple,
  range,
  realMatrix,
  realMatrixOf,
  rowsOf,
  total,
  type DenseMatrix,
  type LinearAlgebra,
} from '@spindrift/numerics';

export interface Sample {
  readonly x: Float64Array;
  /** One or two. */
  readonly energies: ArrayLike<number>;
  readonly gradients: readonly Float64Array[];
}

interface Search<Found extends Sample> {
  readonly start: Found;
  /** The first guess, which is overwritten. */
  readonly hessian: DenseMatrix;
  /** Nothing where the energy cannot be had. */
  sample(this: void, x: Float64Array, from: Found): Promise<Found | undefined>;
  accepted(this: void, found: Found): void;
  readonly tolerance: number;
  readonly mostSteps: number;
}

const [FIRST_RADIUS, LARGEST_RADIUS, LEAST_RADIUS] = [0.15, 0.4, 1e-8];
/** Changes of energy below this are lost in the errors of the SCF. */
const NOISE = 1e-8;
/** The gap must close to the tolerance of the gradient times this length. */
const GAP_LENGTH = 0.01;

const lengthOf = (vector: Float64Array): number => Math.sqrt(inner(vector, vector));
const times = (matrix: DenseMatrix, x: Float64Array): Float64Array =>
  Float64Array.from(rowsOf(matrix), (row) => inner(row, x));

/** The mean and the gap, with their gradients. */
function split({ energies, gradients }: Sample) {
  const last = gradients.length - 1;
  const normal = addMultiple(gradients[0].slice(), -1, gradients[last]);
  const slope = addMultiple(gradients[0].slice(), -0.5, normal);
  const steepness = lengthOf(normal);
  const multiplier = steepness > 0 ? inner(normal, slope) / steepness ** 2 : 0;
  const lagrangian = (lambda: number): Float64Array => addMultiple(slope.slice(), -lambda, normal);
  const [mean, gap] = [(energies[0] + energies[last]) / 2, energies[0] - energies[last]];
  return { mean, gap, normal, steepness, multiplier, lagrangian, alongSeam: lagrangian(multiplier) };
}

/** The least of g·s + ½ s·B·s within the radius, for a positive B. */
function boundedStep(b: DenseMatrix, g: Float64Array, radius: number, la: LinearAlgebra): Float64Array {
  const { values, vectors } = la.eigenHermitian(b);
  const along = la.multiply(realMatrix(1, g.length, g), vectors).data;
  const stepFor = (shift: number): Float64Array => along.map((x, k) => -x / (Math.max(values[k], 1e-6) + shift));
  let [low, high] = [0, lengthOf(stepFor(0)) > radius ? lengthOf(g) / radius : 0];
  for (let k = 0; k < 40 && high > 0; k++) {
    const middle = (low + high) / 2;
    if (lengthOf(stepFor(middle)) > radius) low = middle;
    else high = middle;
  }
  return times(vectors, stepFor(high));
}

/** Towards the seam, and then along it. */
function stepFrom(here: ReturnType<typeof split>, b: DenseMatrix, radius: number, la: LinearAlgebra): Float64Array {
  if (here.steepness === 0) return boundedStep(b, here.alongSeam, radius, la);
  const u = multiple(1 / here.steepness, here.normal);
  const across = -Math.sign(here.gap) * Math.min(Math.abs(here.gap) / here.steepness, 0.8 * radius);
  const bu = times(b, u);
  const [n, ubu] = [u.length, inner(u, bu)];
  const projected = realMatrixOf(
    n,
    n,
    (i, j) => b.data[i * n + j] - u[i] * bu[j] - bu[i] * u[j] + 2 * ubu * u[i] * u[j],
  );
  const slope = addMultiple(addMultiple(here.alongSeam.slice(), across, bu), -across * ubu, u);
  return addMultiple(boundedStep(projected, slope, Math.sqrt(radius ** 2 - across ** 2), la), across, u);
}

/** BFGS, with Powell's (1978) damping to keep B positive. */
function update(b: DenseMatrix, step: Float64Array, change: Float64Array): void {
  const image = times(b, step);
  const [expected, found] = [inner(step, image), inner(step, change)];
  const share = found < 0.2 * expected ? (0.8 * expected) / (expected - found) : 1;
  const y = addMultiple(multiple(share, change), 1 - share, image);
  const curvature = inner(step, y);
  if (!(curvature > 0)) return;
  rowsOf(b).forEach((row, i) => addMultiple(addMultiple(row, y[i] / curvature, y), -image[i] / expected, image));
}

export async function minimise<Found extends Sample>(
  { start, hessian, sample, accepted, tolerance, mostSteps }: Search<Found>,
  la: LinearAlgebra,
): Promise<{ last: Found; isConverged: boolean; slope: number; gap: number }> {
  let [last, radius] = [start, FIRST_RADIUS];
  for (let steps = 0; ; steps++) {
    const here = split(last);
    const [slope, gap] = [largest(here.alongSeam), Math.abs(here.gap)];
    const isConverged = slope <= tolerance && gap <= tolerance * GAP_LENGTH;
    if (isConverged || steps === mostSteps || radius < LEAST_RADIUS) return { last, isConverged, slope, gap };
    const step = stepFrom(here, hessian, radius, la);
    const next = await sample(addMultiple(last.x.slice(), 1, step), last);
    if (!next) {
      radius = lengthOf(step) / 4;
      continue;
    }
    // Steps are judged by the augmented Lagrangian, with a penalty just large enough for this one to promise a fall.
    const there = split(next);
    const rise = inner(here.alongSeam, step) + inner(step, times(hessian, step)) / 2;
    const closing = here.gap ** 2 - (here.gap + inner(here.normal, step)) ** 2;
    const penalty = closing > 1e-20 ? Math.max(1, (3 * rise) / closing) : 1;
    const merit = (own: typeof here): number => own.mean - here.multiplier * own.gap + penalty * own.gap ** 2;
    const [promised, gained] = [penalty * closing - rise, merit(here) - merit(there)];
    const change = addMultiple(there.alongSeam.slice(), -1, here.lagrangian(there.multiplier));
    if (gained < 0.25 * promised - NOISE) radius = lengthOf(step) / 3;
    else if (gained > 0.6 * promised - NOISE) radius = Math.min(LARGEST_RADIUS, Math.max(radius, 2 * lengthOf(step)));
    // A step over a jump of the surface says nothing of its curvature.
    if (gained > -10 * Math.abs(promised) - NOISE) update(hessian, step, change);
    if (gained > -NOISE) accepted((last = next));
  }
}

/** Covalent radii by the principal quantum number, roughly. */
const RADII = [0, 0.35, 0.73, 1.07, 1.2, 1.39];

/** Springs between all atoms, which weaken with their length, and a little stiffness in every direction. */
export function springHessian(x: Float64Array, shells: readonly number[]): DenseMatrix {
  const n = x.length;
  const hessian = realMatrixOf(n, n, (i, j) => Number(i === j));
  shells.forEach((shell, a) => {
    for (let b = 0; b < a; b++) {
      const line = range(3).map((k) => x[3 * a + k] - x[3 * b + k]);
      const squared = total(line.map((own) => own * own));
      const stiffness = 30 * Math.exp(4 * Math.min(0.2, 1 - Math.sqrt(squared) / (RADII[shell] + RADII[shells[b]])));
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 3; j++) {
          const entry = (stiffness * line[i] * line[j]) / squared;
          for (const p of [a, b])
            for (const q of [a, b]) hessian.data[(3 * p + i) * n + 3 * q + j] += p === q ? entry : -entry;
        }
      }
    }
  });
  return hessian;
}
