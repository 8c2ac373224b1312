/** H_ij = B_iᵀ (∂²E/∂e_i∂e_j) B_j − δ_ij e_i·∂E/∂e_i, in a tangent basis B of each spin that can move. */
import { cross, vectorOf, type KernelContext } from '@spindrift/core';
import type { Landscape } from '../energy/landscape.js';
import { canPrecondition, preconditionerOf } from '../minimise/preconditioner.js';
import { lowestEigenvalues } from './lobpcg.js';

/** On the residuals, as a share of the largest field. The error of a curvature is about its square over the gap. */
const TOLERANCE = 1e-6;

export interface Curvatures {
  readonly values: Float64Array;
  /** No value is further than this from an eigenvalue. */
  readonly residual: number;
  readonly isConverged: boolean;
  /** The second mode, as a rotation vector for each site. From a saddle of higher order it leads down. */
  readonly secondMode: Float64Array;
}

export function curvaturesOf(
  landscape: Landscape,
  spins: Float64Array,
  count: number,
  context: KernelContext,
): Curvatures {
  const { planes, free, scale, model } = landscape;
  const { stride } = planes;
  const [v, response] = [planes.zeros(), planes.zeros()];
  landscape.evaluate(spins, v, { gradient: response });
  v.fill(0);
  const [places, along, frames] = [[], [], []] as number[][];
  for (let place = 0; place < planes.sites; place++) {
    const e = vectorOf((axis) => spins[place + axis * stride]);
    if (free?.[place] === 0 || !e.some(Boolean)) continue;
    const normal = cross(e, Math.abs(e[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0]);
    const first = vectorOf((axis) => normal[axis] / Math.hypot(...normal));
    places.push(place);
    frames.push(...first, ...cross(e, first));
    along.push(e.reduce((sum, x, axis) => sum + x * response[place + axis * stride], 0));
  }
  // With `turn` 1 the two directions of a frame are exchanged, and one is reversed: a right angle about the spin.
  const lift = (x: Float64Array, turn: number): void => {
    for (let n = 0; n < places.length; n++) {
      const a = x[2 * n + turn],
        b = (1 - 2 * turn) * x[2 * n + 1 - turn];
      for (let axis = 0; axis < 3; axis++)
        v[places[n] + axis * stride] = frames[6 * n + axis] * a + frames[6 * n + 3 + axis] * b;
    }
  };
  const lower = (into: Float64Array, turn: number): void => {
    for (let i = 0; i < into.length; i++) {
      const at = places[i >> 1];
      const part =
        frames[3 * i] * response[at] +
        frames[3 * i + 1] * response[at + stride] +
        frames[3 * i + 2] * response[at + 2 * stride];
      into[i ^ turn] = i & turn ? -part : part;
    }
  };
  const apply = (x: Float64Array, into: Float64Array): void => {
    lift(x, 0);
    landscape.respond(v, response);
    lower(into, 0);
    for (let i = 0; i < into.length; i++) into[i] -= along[i >> 1] * x[i];
  };

  // The preconditioner acts on rotation vectors, which are the displacements turned by a right angle.
  const smooth = canPrecondition(model) ? preconditionerOf(landscape) : undefined;
  const precondition =
    smooth &&
    ((x: Float64Array, into: Float64Array): void => {
      lift(x, 1);
      smooth(v, spins, response);
      lower(into, 1);
    });
  const tolerance = TOLERANCE * scale;
  const problem = { dimension: 2 * places.length, apply, precondition, tolerance, tick: () => context.progress(1) };
  const { values, vectors, residual } = lowestEigenvalues(problem, count, context.linearAlgebra);
  lift(vectors[Math.min(1, count - 1)], 1);
  return { values, residual, isConverged: residual <= tolerance, secondMode: planes.unload(v) };
}
