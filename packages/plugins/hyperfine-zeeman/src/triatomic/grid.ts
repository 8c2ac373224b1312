/** Sine grids for r and R, associated Legendre functions for θ, and how large they and the contracted bases must be. */
import { gaussLegendre, range, realMatrixOf, total, wignerSmallD, type DenseMatrix } from '@spindrift/numerics';
import { reducedMasses, type Masses, type Shape } from './jacobi.js';
import { descend, type Well } from './well.js';

/** The points lie evenly between the two ends, at which all functions vanish. */
export interface SineGrid {
  readonly from: number;
  readonly to: number;
  readonly points: number;
}

export interface Grid {
  readonly masses: Masses;
  readonly r: SineGrid;
  readonly R: SineGrid;
  readonly highestJ: number;
  /** Of the Gauss-Legendre rule. */
  readonly angles: number;
  /** The functions kept for each K: in θ over all (r, R), in (r, θ) over all R, and in all three. */
  readonly kept: readonly [number, number, number];
}

export const pointsOf = ({ from, to, points }: SineGrid): number[] =>
  range(1, points + 1).map((i) => from + ((to - from) * i) / (points + 1));

const sine = ({ points }: SineGrid, k: number, place: number): number => Math.sin((Math.PI * k * place) / (points + 1));

/** −∂²/2μ */
export function kineticOf(grid: SineGrid, mass: number): DenseMatrix {
  const { from, to, points } = grid;
  const waves = range(1, points + 1);
  const scale = (Math.PI / (to - from)) ** 2 / (mass * (points + 1));
  return realMatrixOf(
    points,
    points,
    (i, j) => scale * total(waves.map((k) => k * k * sine(grid, k, i + 1) * sine(grid, k, j + 1))),
  );
}

/** The value at x of each point's own normalised function. */
export function interpolants(grid: SineGrid, x: number): number[] {
  const { from, to, points } = grid;
  const [place, waves] = [((x - from) * (points + 1)) / (to - from), range(1, points + 1)];
  const scale = x > from && x < to ? 2 / Math.sqrt((points + 1) * (to - from)) : 0;
  const own = waves.map((k) => sine(grid, k, place));
  return waves.map((i) => scale * total(waves.map((k) => own[k - 1] * sine(grid, k, i))));
}

/** √(2π)·Y_jK(θ, 0) */
export const legendre = (j: number, K: number, theta: number): number =>
  Math.sqrt(j + 0.5) * wignerSmallD(j, K, 0, theta);

/** `species` is the parity of j if nuclei 2 and 3 are identical. */
export const jsOf = ({ highestJ }: Grid, K: number, species?: number): number[] =>
  range(K, highestJ + K + 1).filter((j) => species === undefined || j % 2 === species);

/** As [j][angle], with the roots of the weights. */
export function legendreTable(grid: Grid, K: number, species?: number): DenseMatrix {
  const [{ nodes, weights }, js] = [gaussLegendre(grid.angles), jsOf(grid, K, species)];
  return realMatrixOf(
    js.length,
    grid.angles,
    (a, n) => Math.sqrt(weights[n]) * legendre(js[a], K, Math.acos(nodes[n])),
  );
}

/** As [R][r][angle]. */
export function shapesOf(grid: Grid): Shape[] {
  const [rs, angles] = [pointsOf(grid.r), gaussLegendre(grid.angles).nodes.map(Math.acos)];
  return pointsOf(grid.R).flatMap((R) => rs.flatMap((r) => angles.map((theta): Shape => [r, R, theta])));
}

const [STEP, FURTHEST] = [0.02, 4];
const MOST_KEPT = 2500;

/** Where a state of this energy has fallen by exp(−depth), along the valley of the surface. */
function reach(
  { shape: start, potential, inertias }: Well,
  axis: number,
  sign: number,
  energy: number,
  depth: number,
): number {
  let [shape, action] = [start, 0];
  while (action < depth && Math.abs(shape[axis] - start[axis]) < FURTHEST) {
    const next = shape[axis] + sign * STEP;
    if (next <= (axis === 0 ? STEP : 0)) return axis === 0 ? STEP : 0;
    shape = descend(potential, shape.with(axis, next) as unknown as Shape, [1 - axis, 2], 0.01);
    action += STEP * Math.sqrt(2 * inertias[axis] * Math.max(0, potential(shape) - energy));
  }
  return shape[axis];
}

/** For levels up to `window` above the ground state. Each `stage`, from 0, gains a factor of about ten. */
export function gridFor(well: Well, window: number, jMax: number, stage: number, isSymmetric: boolean): Grid {
  const { masses, bottom, quanta, inertias } = well;
  const [quantum, zeroPoint] = [Math.max(...quanta), total(quanta) / 2];
  const kinetic = 1.5 * window + zeroPoint + (9 + 2.5 * stage) * quantum;
  const [r, R] = reducedMasses(masses).map((mass, axis): SineGrid => {
    const [from, to] = [-1, 1].map((sign) => reach(well, axis, sign, bottom + zeroPoint + window, 4.5 + stage));
    return { from, to, points: Math.min(90, Math.ceil(((to - from) * Math.sqrt(2 * mass * kinetic)) / Math.PI)) };
  });
  const highestJ = Math.min(isSymmetric ? 160 : 100, Math.ceil(1.15 * Math.sqrt(2 * inertias[2] * kinetic)));
  const growth = 1.1 ** stage * (1 + (0.5 * window) / quantum) * (isSymmetric ? 1 : 2);
  const middle = Math.min(MOST_KEPT, Math.round(260 * growth));
  return { masses, r, R, highestJ, angles: highestJ + jMax + 3, kept: [4 * middle, middle, Math.round(middle / 2)] };
}
