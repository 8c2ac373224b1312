/** Any macrospin, in the real spherical harmonics of the kit. A state is √(4π) times their coefficients. */
import type { Vector } from '@spindrift/core';
import { Harmonics, macrospinOperator, type MacrospinOperator } from '@spindrift/macrospin';
import { sparseSum, type SparseTerm } from '@spindrift/numerics';
import { diffusionOf, type Drive, type Ferromagnet } from '../device/device.js';
import {
  fieldsOf,
  inLaboratory,
  isAxial,
  largestField,
  macrospinOf,
  stationaryExponent,
} from '../device/ferromagnet.js';
import { macrospinStart } from '../device/starts.js';
import { unitRule } from '../quadrature.js';
import { largest, length } from '../vectors.js';
import type { Expansion, Family, Projected } from './expansion.js';
import { upperHalf } from './legendre.js';

/** By a Gauss rule in z on each half, and equal steps in φ. `sharpness` bounds the exponent's curvature. */
function project(basis: Harmonics, exponent: (m: Vector) => number, sharpness: number): Projected {
  const order = Math.min(basis.degree, basis.order);
  const { nodes, weights } = unitRule(basis.degree / 2 + 4 * Math.sqrt(sharpness) + 24);
  const count = Math.ceil(order + 9 * Math.sqrt(sharpness) + 24);
  const [cos, sin] = [Math.cos, Math.sin].map((wave) =>
    Float64Array.from({ length: count }, (_, j) => wave((2 * Math.PI * j) / count)),
  );
  const ring = (z: number): Float64Array => {
    const radius = Math.sqrt(1 - z * z);
    return cos.map((c, j) => exponent([radius * c, radius * sin[j], z]));
  };
  const rings = [1, -1].flatMap((sign) =>
    nodes.map((z, i) => ({ z: sign * z, weight: weights[i], values: ring(sign * z) })),
  );
  const peak = largest(rings.map(({ values }) => largest(values)));
  const state = new Float64Array(basis.size);
  const halves = [0, 0];
  for (const { z, weight, values } of rings) {
    const masses = values.map((value) => weight * Math.exp(value - peak));
    const mass = masses.reduce((sum, value) => sum + value);
    halves[z > 0 ? 0 : 1] += mass;
    for (let m = 0; m <= order && mass > 1e-30; m++) {
      let [even, odd] = [0, 0];
      for (let j = 0; j < count; j++) {
        even += masses[j] * cos[(m * j) % count];
        odd += masses[j] * sin[(m * j) % count];
      }
      const polar = basis.polar(m, z);
      for (let l = m; l <= basis.degree; l++) {
        state[basis.index(l, m)] += even * polar[l];
        state[basis.index(l, -m)] += odd * polar[l];
      }
    }
  }
  const [total, first] = [halves[0] + halves[1], state[0]];
  return {
    state: state.map((value) => value / first),
    survival: halves[0] / total,
    switched: halves[1] / total,
    density: (angle) =>
      (Math.sin(angle) * ring(Math.cos(angle)).reduce((sum, x) => sum + Math.exp(x - peak), 0)) / total,
  };
}

function expansion(device: Ferromagnet, basis: Harmonics, sharpness: number): Expansion {
  let operator: MacrospinOperator | undefined;
  const half = new Float64Array(basis.size);
  upperHalf(basis.degree).forEach((weight, l) => (half[basis.index(l, 0)] = weight / Math.sqrt(2 * l + 1)));
  return {
    half,
    start: (start) => project(basis, macrospinStart(device, start), sharpness),
    generator(drive) {
      const parts = (operator ??= macrospinOperator(basis, macrospinOf(device)));
      const { field, torque } = fieldsOf(device, drive);
      return sparseSum([
        [1, parts.constant],
        ...field.map((value, i): SparseTerm => [device.gyro * value, parts.field[i]]),
        ...torque.map((value, i): SparseTerm => [device.gyro * value, parts.torque[i]]),
      ]);
    },
    stationary(drive) {
      const exponent = stationaryExponent(device, drive);
      return exponent && project(basis, exponent, sharpness);
    },
    order: (state) =>
      inLaboratory(
        device,
        [1, -1, 0].map((m) => state[basis.index(1, m)] / Math.sqrt(3)),
      ),
    density: (state, angle) =>
      Math.sqrt(Math.PI) *
      Math.sin(angle) *
      basis.polar(0, Math.cos(angle)).reduce((sum, value, l) => sum + value * state[basis.index(l, 0)], 0),
  };
}

export function sphereFamily(device: Ferromagnet, drives: readonly Drive[]): Family {
  const { damping, gyro, thermalField } = device;
  // With axial symmetry the orders m do not mix, and only 0 and ±1 are observed.
  const axial = isAxial(device, drives);
  // Along n the spin torque narrows a well as a field a/α does. Across n it mostly displaces the well.
  const pull = (drive: Drive): number => {
    const { torque } = fieldsOf(device, drive);
    return largestField(device, drive) + Math.abs(torque[2]) / damping + length(torque) / 2;
  };
  const sharpness = largest(drives.map(pull)) / thermalField;
  return {
    basis: [Math.ceil((axial ? 8.5 : 6.4) * Math.sqrt(sharpness) + 8)],
    expansion: ([degree]) => expansion(device, new Harmonics(degree, axial ? 1 : degree), sharpness),
    shape: ([degree]) => (axial ? { size: 3 * degree, band: 8 } : { size: (degree + 1) ** 2, band: (8 / 3) * degree }),
    step: (drive) => 0.5 / (gyro * Math.hypot(1, 2 * damping) * largestField(device, drive) + 6 * diffusionOf(device)),
    transientSteps: Math.max(256, 24 / damping),
  };
}
