/** The unit of work: the response of one component for one director at one node, converged in its Krylov steps. */
import { defineKernel, type WignerLimits } from '@spindrift/core';
import { largestDifference, LineGrid, type Director } from '@spindrift/epr';
import { withWorkspace, type LinearAlgebra, type Workspace } from '@spindrift/numerics';
import { Liouvillian } from '../liouvillian.js';
import { Medium } from '../medium.js';
import type { Model } from '../model.js';
import { heldAt } from '../spins/fixed.js';
import type { Approximant } from './approximant.js';
import { directResponse } from './direct.js';
import { invertedResponse, poleOffset } from './shift-invert.js';

export interface Unit {
  readonly model: Model;
  readonly limits: WignerLimits;
  /** Of the elimination, for the `partitioned` method. */
  readonly order: number;
  readonly director: Director;
  readonly node: number;
  /** The grid to begin with. */
  readonly points: number;
  /** For the Krylov steps and the grid, as a fraction of the peak. */
  readonly tolerance: number;
  /** The steps after which convergence is first looked at. */
  readonly firstCheck: number;
  /** If given, exactly so many steps are taken, and the grid stays. */
  readonly steps?: number;
}

export interface Response {
  /** Tapered samples of f on a `LineGrid`. */
  readonly samples: Float64Array;
  /** Whether that grid resolves the narrowest line. */
  readonly resolved: boolean;
  readonly steps: number;
  readonly dimension: number;
}

const MOST_POINTS = { direct: 2 ** 20, inverted: 2 ** 17 };
const MOST_STEPS = { lanczos: 30_000, arnoldi: 1200 };
const MOST_ARNOLDI_BYTES = 1e9;
/** Without inversion, fast diffusion makes Lanczos linger on plateaus, where a tenth more steps change only a fraction of the error. */
const STILL = 0.15;

/** The shifts of the approximants at the grid points: i·slope·(x − x₀), or after inversion 1/i(x − x_c). */
function shiftsOf({ model: { method, detection }, node }: Unit, grid: LineGrid): Float64Array {
  const shifts = new Float64Array(2 * grid.points);
  const inverted = method === 'shift-invert';
  const re = inverted ? poleOffset(detection) : -detection.slope * grid.offAxis;
  for (let i = 0; i < grid.points; i++) {
    const im = (inverted ? 1 : detection.slope) * (grid.start + i * grid.step - node);
    shifts[2 * i] = inverted ? re / (re * re + im * im) : re;
    shifts[2 * i + 1] = inverted ? -im / (re * re + im * im) : im;
  }
  return shifts;
}

/** Gives a function that samples f: the weighted sum f₀ of the blocks, and with exchange f₀/(1 − ω_ex·f₀). */
function sampler(unit: Unit, approximants: readonly Approximant[], grid: LineGrid): () => Float64Array {
  const { blocks, exchange, method } = unit.model;
  const shifts = shiftsOf(unit, grid);
  const evaluators = approximants.map((approximant) => approximant.at(shifts));
  return () => {
    const f = evaluators[0]();
    if (blocks.length > 1) for (let at = 0; at < f.length; at++) f[at] *= blocks[0].weight;
    for (let block = 1; block < blocks.length; block++) {
      const values = evaluators[block]();
      for (let at = 0; at < f.length; at++) f[at] += blocks[block].weight * values[at];
    }
    for (let at = 0; at < f.length && method === 'shift-invert'; at += 2) {
      const re = f[at];
      f[at] = re * shifts[at] - f[at + 1] * shifts[at + 1];
      f[at + 1] = re * shifts[at + 1] + f[at + 1] * shifts[at];
    }
    for (let at = 0; at < f.length && exchange > 0; at += 2) {
      const square = f[at] ** 2 + f[at + 1] ** 2;
      const norm = (1 - exchange * f[at]) ** 2 + (exchange * f[at + 1]) ** 2;
      f[at] = (f[at] - exchange * square) / norm;
      f[at + 1] /= norm;
    }
    return grid.taper(f);
  };
}

/** Steps until the spectrum has stood still twice running, and refines the grid until it resolves the lines. */
function converge(
  unit: Unit,
  approximants: readonly Approximant[],
  mostSteps: number,
): Omit<Response, 'dimension'> | undefined {
  const { model, tolerance } = unit;
  const mostPoints = model.method === 'shift-invert' ? MOST_POINTS.inverted : MOST_POINTS.direct;
  const stillness = model.method === 'shift-invert' ? tolerance : STILL * tolerance;
  const running = (): Approximant[] => approximants.filter((approximant) => approximant.state() === 'running');
  let grid = new LineGrid(model.detection, unit.points);
  let sample = sampler(unit, approximants, grid);
  let previous: Float64Array | undefined;
  let [steps, calm] = [0, 0];
  for (let goal = unit.steps ?? unit.firstCheck; steps < mostSteps; goal = steps + Math.max(6, Math.ceil(steps / 10))) {
    for (; steps < goal && running().length > 0; steps++) for (const approximant of running()) approximant.step();
    if (approximants.some((approximant) => approximant.state() === 'breakdown')) return undefined;
    let samples = sample();
    if (unit.steps) return { samples, steps, resolved: true };
    let shown = grid.render(samples);
    if (!Number.isFinite(shown.peak)) return undefined;
    const still = previous && largestDifference(shown.curve, previous) <= stillness * shown.peak;
    calm = still ? calm + 1 : 0;
    if (calm >= 2 || running().length === 0) {
      const coarse = grid;
      while (shown.aliasing > tolerance * shown.peak && grid.points < mostPoints) {
        grid = new LineGrid(model.detection, 2 * grid.points);
        sample = sampler(unit, approximants, grid);
        shown = grid.render((samples = sample()));
      }
      if (grid === coarse) return { samples, steps, resolved: shown.aliasing <= tolerance * shown.peak };
      calm = 1;
    }
    previous = shown.curve;
  }
  return undefined;
}

function attempt(
  unit: Unit,
  arnoldi: boolean,
  linearAlgebra: LinearAlgebra,
  workspace: Workspace,
): Response | undefined {
  const { model, order } = unit;
  const medium = new Medium(model, unit.limits, unit.director);
  const approximants: Approximant[] = [];
  let dimension = 0;
  for (const block of model.blocks) {
    const liouvillian = new Liouvillian(model, model.isFixed ? heldAt(block, unit.director) : block, medium, unit.node);
    const response =
      model.method === 'shift-invert'
        ? invertedResponse(model, liouvillian, arnoldi, linearAlgebra, workspace)
        : directResponse(model, liouvillian, { order, arnoldi }, workspace);
    if (!response) return undefined;
    approximants.push(response.approximant);
    dimension += response.dimension;
  }
  const mostSteps =
    arnoldi || model.method === 'shift-invert'
      ? Math.min(MOST_STEPS.arnoldi, MOST_ARNOLDI_BYTES / (16 * dimension))
      : Math.min(MOST_STEPS.lanczos, 200 + 10 * dimension);
  const converged = converge(unit, approximants, mostSteps);
  return converged && { ...converged, dimension };
}

/** Gives nothing if the method does not converge, rather than a wrong curve. */
export const directorResponse = defineKernel({
  cpu: (unit: Unit, { linearAlgebra }): Response | undefined =>
    withWorkspace((workspace) => attempt(unit, false, linearAlgebra, workspace)) ??
    withWorkspace((workspace) => attempt(unit, true, linearAlgebra, workspace)),
});
