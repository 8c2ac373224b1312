import type { Vector } from '@spindrift/core';
import { llgDrive, llgModel, llgSample, llgStep } from '@spindrift/macrospin';
import type { Ferromagnet } from '../device/device.js';
import { fieldsOf, inLaboratory, largestField, macrospinOf, principalAxes } from '../device/ferromagnet.js';
import { dot, largest, scaled, unit, vector } from '../vectors.js';
import { normalPair, spinSlope, stableStep, type Dynamics, type Random } from './dynamics.js';

/** The Boltzmann distribution exp(−m·A·m), by rejection from a normalised Gaussian (Kent, Ganeiber and Mardia 2018). */
function wellSampler(device: Ferromagnet): (random: Random) => Vector {
  const { fields, axes } = principalAxes(device);
  if (device.thermalField === 0) return () => axes[2];
  const A = vector((k) => (fields[2] - fields[k]) / (2 * device.thermalField));
  return (random) => {
    for (;;) {
      const [a, b, c, d] = random();
      const normals = [...normalPair(a, b), ...normalPair(c, d)];
      const x = unit(vector((k) => normals[k] / Math.sqrt(1 + 2 * A[k])));
      const energy = dot(
        A,
        x.map((value) => value ** 2),
      );
      if (random()[0] > Math.exp(1 - energy) * ((1 + 2 * energy) / 3) ** 1.5) continue;
      const m = vector((i) => x[0] * axes[0][i] + x[1] * axes[1][i] + x[2] * axes[2][i]);
      return scaled(m, m[2] < 0 ? -1 : 1);
    }
  };
}

export function macrospinDynamics(device: Ferromagnet): Dynamics {
  const { damping, gyro } = device;
  const spin = macrospinOf(device);
  const [Qx, Qy, Qz] = spin.anisotropy;
  return {
    model: llgModel,
    constants: [damping],
    drive(drive) {
      const { field, torque } = fieldsOf(device, drive);
      return llgDrive(damping, scaled(field, gyro), scaled(torque, gyro));
    },
    starter(start) {
      const direction = start === 'well' ? wellSampler(device) : () => start.direction;
      return (random) => llgSample(direction(random), spin);
    },
    slope: (m, drive, into) => spinSlope(m, 0, dot(Qx, m), dot(Qy, m), dot(Qz, m), damping, drive, into),
    steps(drives) {
      const precession = gyro * largest(drives.map((drive) => largestField(device, drive)));
      const noisy = spin.diffusion > 0;
      const limit = stableStep(damping * precession + 2 * spin.diffusion, precession, noisy);
      return { limit, step: noisy ? llgStep(precession, spin) : 0.03 / (precession * Math.hypot(1, damping)) };
    },
    order: (m) => inLaboratory(device, m),
    angle: (m) => Math.atan2(Math.hypot(m[0], m[1]), m[2]),
    isInHalf: (m) => m[2] > 0,
  };
}
