/** The three sublattices of Mn3Sn (Qian and Rakheja 2026, eq 3). */
import type { Vector } from '@spindrift/core';
import { llgDrive, SPIN_WGSL, type LangevinModel } from '@spindrift/macrospin';
import { lazyKernels } from '@spindrift/numerics';
import { diffusionOf, type Octupole } from '../device/device.js';
import { EASY_AZIMUTHS, relaxedAzimuths, scalesOf, twistField } from '../device/octupole.js';
import { bytes, type Exports } from '../generated/sublattices.js';
import { largest, length, scaled, vector } from '../vectors.js';
import { spinSlope, stableStep, type Dynamics } from './dynamics.js';
import { octupoleStarter } from './reduced.js';

const model: LangevinModel = {
  variables: 9,
  traits: 0,
  noises: 9,
  kernels: lazyKernels<Exports>(bytes),
  wgsl: /* wgsl */ `${SPIN_WGSL}
fn stepped(m: vec3f, next: vec3f, previous: vec3f, bonds: vec2f, easy: vec3f, noise: vec3f, step: f32) -> vec3f {
  let twist = vec3f(previous.y - next.y, next.x - previous.x, 0.0);
  let field = bonds.x * next + bonds.y * previous + numbers[9] * twist + numbers[10] * dot(m, easy) * easy;
  return turned(m, step * field + numbers[11] * sqrt(step) * noise, numbers[6]);
}

fn spins(x: State) -> mat3x3f { return mat3x3f(x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7], x[8]); }
fn joined(a: vec3f, b: vec3f, c: vec3f) -> State { return State(a.x, a.y, a.z, b.x, b.y, b.z, c.x, c.y, c.z); }

fn euler(x: State, step: f32) -> State {
  let m = spins(x);
  let noise = spins(normals);
  let bonds = vec2f(numbers[7], numbers[8]);
  return joined(
    stepped(m[0], m[1], m[2], bonds.yx, vec3f(-0.5, 0.8660254, 0.0), noise[0], step),
    stepped(m[1], m[2], m[0], bonds.xy, vec3f(-0.5, -0.8660254, 0.0), noise[1], step),
    stepped(m[2], m[0], m[1], bonds.xx, vec3f(1.0, 0.0, 0.0), noise[2], step));
}

fn mean(a: State, b: State) -> State {
  let m = spins(a) + spins(b);
  return joined(normalize(m[0]), normalize(m[1]), normalize(m[2]));
}`,
};

const [EASY_X, EASY_Y] = [EASY_AZIMUTHS.map(Math.cos), EASY_AZIMUTHS.map(Math.sin)];

/** diag(1, −1, 1)·[Rz(120°)m_1 + Rz(−120°)m_2 + m_3]/3 */
function order(m: Float64Array): Vector {
  const sine = Math.sqrt(3) / 2;
  const x = m[6] - (m[0] + m[3]) / 2 - sine * (m[1] - m[4]);
  const y = m[7] - (m[1] + m[4]) / 2 + sine * (m[0] - m[3]);
  return [x / 3, -y / 3, (m[2] + m[5] + m[8]) / 3];
}

export function sublatticeDynamics(device: Octupole): Dynamics {
  const { damping, gyro } = device;
  const [J, strained] = [-gyro * device.exchange, -gyro * device.exchange * (1 + device.strain)];
  const [D, K] = [gyro * device.dmi, 2 * gyro * device.anisotropy];
  const noisy = device.thermalField > 0;
  // A sublattice has a third of the moment.
  const noise = Math.sqrt((6 * diffusionOf(device)) / (1 + damping ** 2));
  return {
    model,
    constants: [damping, J, strained, D, K, noise],
    drive: ({ field, torque }) => llgDrive(damping, scaled(field, gyro), scaled(device.polarizer, gyro * torque)),
    starter(start) {
      const reduced = octupoleStarter(device, start);
      return (random) => {
        const [angle, z] = reduced(random);
        const radius = Math.sqrt(1 - z * z);
        return relaxedAzimuths(device, angle).flatMap((azimuth) => [
          radius * Math.cos(azimuth),
          radius * Math.sin(azimuth),
          z,
        ]);
      };
    },
    slope(m, drive, into) {
      for (let i = 0; i < 3; i++) {
        const next = (3 * i + 3) % 9;
        const previous = (3 * i + 6) % 9;
        const toNext = i === 0 ? strained : J;
        const toPrevious = i === 1 ? strained : J;
        const easy = K * (m[3 * i] * EASY_X[i] + m[3 * i + 1] * EASY_Y[i]);
        const bx = toNext * m[next] + toPrevious * m[previous] + D * (m[previous + 1] - m[next + 1]) + easy * EASY_X[i];
        const by = toNext * m[next + 1] + toPrevious * m[previous + 1] + D * (m[next] - m[previous]) + easy * EASY_Y[i];
        spinSlope(m, 3 * i, bx, by, toNext * m[next + 2] + toPrevious * m[previous + 2], damping, drive, into);
      }
    },
    steps(drives) {
      // The exchange modes swing between a twist in the plane and a tilt out of it.
      const extra = Math.abs(K) + gyro * largest(drives.map(({ field, torque }) => length(field) + Math.abs(torque)));
      const [twist, tilt] = [1.5 * gyro * twistField(device) + extra, Math.sqrt(3) * D + extra];
      const frequency = Math.sqrt(twist * tilt);
      const overdamped = stableStep(scalesOf(device).friction, 0, noisy);
      const limit = Math.min(stableStep((damping * (twist + tilt)) / 2, frequency, noisy), overdamped);
      return { limit, step: noisy ? Math.min(4e-15, limit / 4) : Math.min(5e-15, limit / 20) };
    },
    order,
    angle: (m) => Math.atan2(order(m)[1], order(m)[0]),
    isInHalf: (m) => order(m)[1] > 1e-12,
    netMoment: (m) => vector((i) => (m[i] + m[3 + i] + m[6 + i]) / 3),
  };
}
