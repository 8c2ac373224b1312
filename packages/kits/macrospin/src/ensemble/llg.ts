/** The stochastic Landau–Lifshitz–Gilbert equation of a `Macrospin`. Samples share only the drive and the damping. */
import type { Vector } from '@spindrift/core';
import { lazyKernels } from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/llg.js';
import type { Macrospin } from '../operator.js';
import type { LangevinModel } from './model.js';

/** `turned` is the Euler step of a unit vector in the field b, for models whose drive is that of `llgDrive`. */
export const SPIN_WGSL = /* wgsl */ `
fn turned(m: vec3f, b: vec3f, damping: f32) -> vec3f {
  let pull = damping * b + vec3f(numbers[3], numbers[4], numbers[5]);
  return m + cross(b + vec3f(numbers[0], numbers[1], numbers[2]) + cross(m, pull), m);
}`;

/** Its variables are m. Make its samples with `llgSample` and its drives with `llgDrive`; its one constant is α. */
export const llgModel: LangevinModel = {
  variables: 3,
  traits: 7,
  noises: 3,
  kernels: lazyKernels<Exports>(bytes),
  wgsl: /* wgsl */ `${SPIN_WGSL}
fn euler(x: State, step: f32) -> State {
  let m = vec3f(x[0], x[1], x[2]);
  let anisotropy = mat3x3f(traits[0], traits[3], traits[4], traits[3], traits[1], traits[5], traits[4], traits[5], traits[2]);
  let noise = traits[6] * sqrt(step) * vec3f(normals[0], normals[1], normals[2]);
  let next = turned(m, step * (anisotropy * m) + noise, numbers[6]);
  return State(next.x, next.y, next.z);
}

fn mean(a: State, b: State) -> State {
  let m = normalize(vec3f(a[0] + b[0], a[1] + b[1], a[2] + b[2]));
  return State(m.x, m.y, m.z);
}`,
};

/** A sample that starts along `direction`, with its own anisotropy and size. */
export function llgSample(direction: Vector, { damping, anisotropy: Q, diffusion }: Macrospin): number[] {
  const noise = Math.sqrt((2 * diffusion) / (1 + damping ** 2));
  return [...direction, Q[0][0], Q[1][1], Q[2][2], Q[0][1], Q[0][2], Q[1][2], noise];
}

/** The axis of precession and the pull that a field and a spin torque, both as rates, amount to. */
export function llgDrive(damping: number, field: Vector, torque: Vector = [0, 0, 0]): number[] {
  return [...field.map((b, i) => b - damping * torque[i]), ...field.map((b, i) => damping * b + torque[i])];
}

/**
 * A step for which Heun's method is good to about 0.1 %, given the fastest precession. The method feeds a precession
 * at the rate ω(ωh)³/8, which must stay far below the damping αω.
 */
export function llgStep(precession: number, { damping, diffusion }: Omit<Macrospin, 'anisotropy'>): number {
  const angle = Math.min(0.05, Math.cbrt(0.008 * damping));
  return Math.min(angle / (precession * Math.hypot(1, damping)), 0.002 / diffusion);
}
