/** The reduced octupole: dφ/dt = γ′(H_J z − B_z − αF), dz/dt = −γ′(F + α(H_J z − B_z)), each with its own noise. */
import type { LangevinModel } from '@spindrift/macrospin';
import { lazyKernels } from '@spindrift/numerics';
import type { Start } from '../course.js';
import { diffusionOf, type Drive, type Octupole } from '../device/device.js';
import {
  derivativeOf,
  exchangeField,
  forceOf,
  HIGHEST_HARMONIC,
  peakOf,
  scalesOf,
  wellOf,
} from '../device/octupole.js';
import { octupoleStart } from '../device/starts.js';
import { bytes, type Exports } from '../generated/reduced.js';
import { largest } from '../vectors.js';
import { normalPair, stableStep, type Dynamics, type Random } from './dynamics.js';

const model: LangevinModel = {
  variables: 2,
  traits: 0,
  noises: 2,
  kernels: lazyKernels<Exports>(bytes),
  wgsl: /* wgsl */ `
// The built-in sin and cos promise too few digits.
fn onCircle(angle: f32) -> vec2f {
  let x = angle / 8.0;
  let s = x * x;
  var wave = vec2f(s * (s * (1.0 / 24.0 - s / 720.0) - 0.5) + 1.0, x * (s * (s * (1.0 / 120.0 - s / 5040.0) - 1.0 / 6.0) + 1.0));
  for (var i = 0; i < 3; i++) { wave = vec2f(1.0 - 2.0 * wave.y * wave.y, 2.0 * wave.y * wave.x); }
  return wave;
}

fn euler(x: State, step: f32) -> State {
  let first = onCircle(x[0]);
  var wave = first;
  var force = numbers[1];
  for (var k = 1u; k <= u32(numbers[25]); k++) {
    force += numbers[2u * k] * wave.x + numbers[2u * k + 1u] * wave.y;
    wave = vec2f(wave.x * first.x - wave.y * first.y, wave.y * first.x + wave.x * first.y);
  }
  let turn = numbers[23] * step * x[1] - numbers[0];
  let noise = numbers[24] * sqrt(step);
  return State(x[0] + (noise * normals[0] + turn - numbers[22] * force), x[1] + (noise * normals[1] - force - numbers[22] * turn));
}

fn mean(a: State, b: State) -> State {
  let angle = 0.5 * (a[0] + b[0]);
  return State(angle - 6.283185307 * round(angle / 6.283185307), 0.5 * (a[1] + b[1]));
}`,
};

/** Draws (φ, z), with φ in (−π, π]. */
export function octupoleStarter(device: Octupole, start: Start): (random: Random) => [angle: number, z: number] {
  const resting = start === 'well' ? wellOf(device).angle : start.angle;
  if (start !== 'well' || device.thermalField === 0) return () => [Math.atan2(Math.sin(resting), Math.cos(resting)), 0];
  const exponent = octupoleStart(device, start);
  const [peak, { spread }] = [exponent(Math.min(Math.PI, resting)), scalesOf(device)];
  return (random) => {
    for (;;) {
      const [place, chance, u, v] = random();
      if (Math.log(chance) < exponent(Math.PI * place) - peak) return [Math.PI * place, spread * normalPair(u, v)[0]];
    }
  };
}

/** A bound on |dφ/dt|. An in-plane spin torque acts at most as one along z does. */
export function fastestRotation(device: Octupole, drives: readonly Drive[]): number {
  const speed = (drive: Drive): number =>
    (peakOf(forceOf(device, { ...drive, torque: 0 })) + Math.abs(drive.torque)) / device.damping +
    2 * Math.abs(drive.field[2]);
  return device.gyro * largest(drives.map(speed)) + 4 * scalesOf(device).velocity;
}

export function reducedDynamics(device: Octupole): Dynamics {
  const { damping, gyro } = device;
  const stiffness = gyro * exchangeField(device);
  const harmonics = device.landscape === 'relaxed' ? HIGHEST_HARMONIC : 2;
  const noisy = device.thermalField > 0;
  return {
    model,
    constants: [damping, stiffness, Math.sqrt(2 * diffusionOf(device)), harmonics],
    drive(drive) {
      const { cos, sin } = forceOf(device, drive);
      const pairs = Array.from({ length: HIGHEST_HARMONIC }, (_, k) => [cos.at(k + 1) ?? 0, sin.at(k + 1) ?? 0]);
      return [drive.field[2], cos[0], ...pairs.flat()].map((field) => gyro * field);
    },
    starter: (start) => octupoleStarter(device, start),
    slope(x, drive, into) {
      let force = drive[1];
      for (let k = 1; k <= harmonics; k++)
        force += drive[2 * k] * Math.cos(k * x[0]) + drive[2 * k + 1] * Math.sin(k * x[0]);
      const turn = stiffness * x[1] - drive[0];
      into[0] = turn - damping * force;
      into[1] = -force - damping * turn;
    },
    steps(drives) {
      const { friction } = scalesOf(device);
      const swing = Math.sqrt(
        stiffness * gyro * largest(drives.map((drive) => peakOf(derivativeOf(forceOf(device, drive))))),
      );
      const limit = Math.min(stableStep(friction, 0, noisy), stableStep(friction / 2, swing, noisy));
      const swingAngle = Math.min(0.05, Math.cbrt((0.004 * friction) / swing));
      return { limit, step: Math.min(0.15 / friction, swingAngle / swing, 0.08 / fastestRotation(device, drives)) };
    },
    order: ([angle, z]) => [Math.cos(angle), Math.sin(angle), z],
    angle: (x) => x[0],
    isInHalf: (x) => Math.sin(x[0]) > 1e-12,
  };
}
