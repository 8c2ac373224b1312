/** The methods that follow an equation of motion, and search no line. */
import { address, complex, dot, scale } from '@spindrift/numerics';
import { kernels } from '../wasm.js';
import type { Method, Walker } from './walker.js';

/**
 * The next speed of velocity projection (Ivanov, Uzdin and Jónsson 2021, appendix D). The velocity is −speed·t·Δt/m,
 * and a step is −(speed + ½)·t·Δt²/m.
 */
export function projectedSpeed(speed: number, torque: Float64Array, before: Float64Array): number {
  return Math.max(0, 0.5 + ((speed + 0.5) * dot(torque, before).re) / dot(torque, torque).re) || 0;
}

/** Δt²/m times the largest field. On the paper's lattice it gives the paper's Δt = 0.005 and m = 0.01. */
const INERTIA = 0.117;

export function velocityProjection(walker: Walker): Method {
  const { direction, landscape, settings, state: at } = walker;
  const state = { speed: 0 };
  return {
    state,
    step() {
      scale(direction, complex(-1), at.torque);
      const length = Math.min(((state.speed + 0.5) * INERTIA) / landscape.scale, settings.maxRotation / at.maxTorque);
      walker.accept(walker.turn(length, at.maxTorque));
      state.speed = projectedSpeed(state.speed, at.torque, at.spareTorque);
      return true;
    },
  };
}

/** de/dt = −(γ/μ)(∂E/∂e + α·t) × e, with or without the first term, by the scheme B of Mentink et al. (2010). */
export function landauLifshitz(walker: Walker, precesses: boolean): Method {
  const { landscape, settings, state: at } = walker;
  const { planes, model, free } = landscape;
  const { damping } = settings;
  // No frequency exceeds twice the largest field. Heun's method, to which the scheme comes down, is stable up to these.
  const limit = precesses ? Math.min(Math.cbrt(damping), 1 / Math.hypot(1, damping)) : 1 / damping;
  const timeStep = settings.timeStep ?? (0.85 * limit * Math.min(...model.moments)) / landscape.scale;
  const rates = planes.workspace.float64(planes.stride);
  for (let place = 0; place < planes.sites; place++)
    rates[place] = ((free?.[place] ?? 1) * timeStep) / model.moments[Math.floor(place / planes.cells)];

  const state = { gradient: walker.direction, isBegun: false };
  const { gradient } = state;
  const advance = (torque: Float64Array, share: number) => {
    const arrays = [
      address(at.spareSpins),
      address(at.spins),
      address(gradient),
      address(torque),
      address(rates),
    ] as const;
    kernels().implicitStep(8 * planes.stride, ...arrays, Number(precesses), damping, share);
    return walker.evaluate(undefined, precesses ? gradient : undefined);
  };
  return {
    state,
    step() {
      if (precesses && !state.isBegun) {
        at.spareSpins.set(at.spins);
        walker.evaluate(undefined, gradient);
        state.isBegun = true;
      }
      advance(at.torque, 0.5);
      walker.accept(advance(at.spareTorque, 1));
      return true;
    },
  };
}
