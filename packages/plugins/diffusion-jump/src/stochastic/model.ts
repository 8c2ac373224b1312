/**
 * A mobile particle as a stochastic process. Heun steps take du = Ω×u with Ω = u×h·Δt/(2τ_B) + ΔW, each component of
 * ΔW of variance Δt/τ_B. After each, u flips with the exact two-state probability
 *
 *     [1 − exp(−Δt·cosh(u·h)/τ_N)]/(1 + e^(2u·h)),
 *
 * which stays right when the rate is large. Rare jumps see the field of the middle of the step, and frequent ones that
 * of its end. Two further normal deviates a and b give the uniform number exp(−(a² + b²)/2).
 */
import type { Vector } from '@spindrift/core';
import type { LangevinModel } from '@spindrift/macrospin';
import { lazyKernels } from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/stochastic.js';
import type { Particle } from '../particle.js';

/** Its drive is the field and its rate of change. */
export const jumpModel: LangevinModel = {
  variables: 3,
  traits: 5,
  noises: 5,
  jumps: true,
  kernels: lazyKernels<Exports>(bytes),
  wgsl: /* wgsl */ `
fn euler(x: State, step: f32) -> State {
  let u = vec3f(x[0], x[1], x[2]);
  let noise = traits[1] * sqrt(step) * vec3f(normals[0], normals[1], normals[2]);
  let next = u + cross(traits[0] * cross(u, vec3f(numbers[0], numbers[1], numbers[2])) + noise, u);
  return State(next.x, next.y, next.z);
}

fn mean(a: State, b: State) -> State {
  let u = normalize(vec3f(a[0] + b[0], a[1] + b[1], a[2] + b[2]));
  return State(u.x, u.y, u.z);
}

fn jump(x: State, step: f32) -> State {
  let u = vec3f(x[0], x[1], x[2]);
  let change = vec3f(numbers[3], numbers[4], numbers[5]) / (2.0 + step * traits[4]);
  let energy = traits[2] * dot(u, vec3f(numbers[0], numbers[1], numbers[2]) / step - change);
  let small = exp(max(-2.0 * abs(energy), -40.0));
  let tries = min(step * exp(clamp(abs(energy) + traits[3], -40.0, 40.0)) * (1.0 + small), 40.0);
  let mixed = select(1.0 - exp(-tries), tries * (1.0 - 0.5 * tries), tries < 1e-3);
  let chance = exp(-0.5 * (normals[3] * normals[3] + normals[4] * normals[4]));
  let next = select(u, -u, chance * (1.0 + small) < mixed * select(1.0, small, energy > 0.0));
  return State(next.x, next.y, next.z);
}`,
};

/** The variables and traits of a sample, with times in units of `clock`. */
export function jumpSample(
  direction: Vector,
  { fieldScale, brownTime, logNeelTime }: Particle,
  clock: number,
): number[] {
  const [diffusion, logRate] = [clock / brownTime, Math.max(-1e30, Math.log(clock) - logNeelTime)];
  const rate = Math.exp(Math.min(40, Math.max(-40, logRate)));
  return [...direction, (fieldScale * diffusion) / 2, Math.sqrt(diffusion), fieldScale, logRate - Math.LN2, rate];
}
