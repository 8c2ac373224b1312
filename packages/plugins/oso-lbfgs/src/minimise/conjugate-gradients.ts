import { addScaled, complex, dot, scale } from '@spindrift/numerics';
import type { Evaluation } from '../energy/stencil.js';
import { FIRST_ANGLE, type Method, type Walker } from './walker.js';

/** Fletcher-Reeves goes downhill only with c2 < ½. */
const FLATNESS = 0.1;

/** What sets one kind apart. */
interface Geometry {
  /** Sets the walker's direction to the next one, after a step. */
  conjugate(): void;
  /** The step at which a spin of unit speed has turned by this angle. */
  reach(angle: number): number;
  tryStep(step: number, largest: number): Evaluation;
}

function conjugateGradients(walker: Walker, geometry: Geometry): Method {
  const { direction, landscape, settings, state: at } = walker;
  // `fall` is step × slope of the last search, which the next one expects again; 0 starts afresh.
  const state = { direction, fall: 0 };
  function step(): boolean {
    const isFirst = state.fall === 0;
    if (isFirst) scale(direction, complex(-1), at.torque);
    const { largest, slope } = landscape.planes.measure(direction, at.torque);
    const first = isFirst ? FIRST_ANGLE / largest : state.fall / slope;
    const line = { first, longest: geometry.reach(settings.maxRotation) / largest, flatness: FLATNESS };
    const length = walker.search(slope, line, (length) => geometry.tryStep(length, largest));
    state.fall = length && length * slope;
    if (length === 0) return !isFirst && step();
    geometry.conjugate();
    return true;
  }
  return { state, step };
}

/** Fletcher-Reeves on rotations. */
export function fletcherReeves(walker: Walker): Method {
  const { direction, state } = walker;
  return conjugateGradients(walker, {
    reach: (angle) => angle,
    tryStep: (step, largest) => walker.turn(step, largest),
    conjugate() {
      const square = dot(state.torque, state.torque).re;
      // It jams in tiny steps unless it restarts when successive torques are far from orthogonal (Powell 1977).
      const isJammed = Math.abs(dot(state.torque, state.spareTorque).re) > 0.5 * square;
      const beta = isJammed ? 0 : square / dot(state.spareTorque, state.spareTorque).re;
      scale(direction, complex(beta), direction);
      addScaled(direction, complex(-1), state.torque);
    },
  });
}

/** Polak-Ribière on the tangent gradient t × e, with e ← (e + λp)/|e + λp|. The walker's direction is e × p. */
export function normalisedPolakRibiere(walker: Walker): Method {
  const { direction: w, state, landscape } = walker;
  const { stride } = landscape.planes;
  const [p, other, before] = [0, 1, 2].map(() => landscape.planes.zeros());
  const cross = (into: Float64Array, a: Float64Array, b: Float64Array): void => {
    for (let x = 0, y = stride, z = 2 * stride; x < stride; x++, y++, z++) {
      into[x] = a[y] * b[z] - a[z] * b[y];
      into[y] = a[z] * b[x] - a[x] * b[z];
      into[z] = a[x] * b[y] - a[y] * b[x];
    }
  };
  return conjugateGradients(walker, {
    reach: (angle) => Math.tan(Math.min(angle, 1.5)),
    tryStep(step) {
      const { spins, spareSpins } = state;
      cross(p, w, spins);
      for (let x = 0; x < stride; x++) {
        // The spin turns by atan(λ|p|), so at the rate |p|/(1 + λ²p²).
        const slowing = 1 / (1 + step * step * (p[x] ** 2 + p[x + stride] ** 2 + p[x + 2 * stride] ** 2));
        const shrink = Math.sqrt(slowing);
        for (let at = x; at < w.length; at += stride) {
          spareSpins[at] = (spins[at] + step * p[at]) * shrink;
          other[at] = w[at] * slowing;
        }
      }
      return walker.evaluate(other);
    },
    conjugate() {
      cross(other, state.torque, state.spins);
      cross(before, state.spareTorque, state.spareSpins);
      const beta = Math.max(0, (dot(other, other).re - dot(other, before).re) / dot(before, before).re);
      cross(w, state.spins, p);
      scale(w, complex(beta), w);
      addScaled(w, complex(-1), state.torque);
    },
  });
}
