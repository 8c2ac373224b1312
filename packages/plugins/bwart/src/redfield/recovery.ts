/** dΔ/dt = −(iH̄^× + R)·Δ − i[H₁, Δ + ρ_eq], by exponentials of the Liouvillian. */
import { defineKernel } from '@spindrift/core';
import {
  identityMatrix,
  matrixExponential,
  realMatrix,
  type DenseMatrix,
  type LinearAlgebra,
} from '@spindrift/numerics';
import { overlap } from '@spindrift/redfield';
import { combination, inBasis, sideOf, timesI, type Matrix } from '../matrices.js';
import type { SpinVector } from '../operators.js';
import { instantPulse, type FinitePulse, type Pulse } from '../pulse.js';
import {
  coordinatesOf,
  diagonalMatrix,
  identityOf,
  liouvillianOf,
  relaxationOf,
  superoperator,
  type Domain,
} from './relaxation.js';

interface RecoveryUnit {
  readonly domain: Domain;
  readonly field: number;
  readonly spin: SpinVector;
  readonly pulse: Pulse;
  /** Ascending. */
  readonly times: Float64Array;
}

/** The most that H₁ turns, or turns the spin, in a step. */
const STEP_ANGLE = 0.2;
const GAUSS = Math.sqrt(3) / 6;

const applied = ({ data, rows }: DenseMatrix, vector: Float64Array): Float64Array =>
  vector.map((_, i) => overlap(vector, data.subarray(i * rows)));

/** With one more coordinate, which stays 1, the equation is homogeneous: the last column is matrix·source. */
function bordered(matrix: DenseMatrix, source?: Float64Array): Float64Array {
  const { rows, data } = matrix;
  const column = source && applied(matrix, source);
  const wide = new Float64Array((rows + 1) ** 2);
  for (let i = 0; i < rows; i++) {
    wide.set(data.subarray(i * rows, (i + 1) * rows), i * (rows + 1));
    wide[i * (rows + 1) + rows] = column?.[i] ?? 0;
  }
  return wide;
}

/** Steps of fourth order without commutators (Blanes and Moan 2006). Whole periods of H₁ are powers of the first. */
function afterPulse(
  pulse: FinitePulse,
  liouvillian: DenseMatrix,
  transverse: Matrix[],
  equilibrium: Float64Array,
  algebra: LinearAlgebra,
): Float64Array {
  const { nutation, carrier, duration } = pulse;
  const size = liouvillian.rows + 1;
  const drives = transverse.map((s) => bordered(superoperator([[timesI(s), identityOf(sideOf(s))]]), equilibrium));
  const parts = [bordered(liouvillian), ...drives];
  const over = (time: number): DenseMatrix => {
    const steps = carrier === 0 ? 1 : Math.ceil((time * Math.max(Math.abs(carrier), Math.abs(nutation))) / STEP_ANGLE);
    let total = identityMatrix(size, false);
    for (let step = 0, h = time / steps; step < steps; step++)
      for (const bias of [GAUSS, -GAUSS]) {
        const mixed = (wave: (phase: number) => number): number =>
          (0.25 + bias) * wave(carrier * h * (step + 0.5 - GAUSS)) +
          (0.25 - bias) * wave(carrier * h * (step + 0.5 + GAUSS));
        const exponent = combination([-h / 2, -h * nutation * mixed(Math.cos), -h * nutation * mixed(Math.sin)], parts);
        total = algebra.multiply(matrixExponential(realMatrix(size, size, exponent), algebra), total);
      }
    return total;
  };
  const period = (2 * Math.PI) / Math.abs(carrier);
  let state: Float64Array = new Float64Array(size).fill(1, size - 1);
  const periods = Math.floor(duration / period);
  if (periods > 0)
    for (
      let left = periods, power = over(period);
      left > 0;
      left = Math.floor(left / 2), power = algebra.multiply(power, power)
    )
      if (left % 2 === 1) state = applied(power, state);
  return applied(over(periods > 0 ? Math.max(0, duration - periods * period) : duration), state).slice(0, -1);
}

/** tr(S_z·Δ), 0, tr(S_x·Δ) and tr(S_y·Δ) at each time, for ρ_eq = −H̄. */
export const redfieldRecovery = defineKernel<RecoveryUnit, Float64Array>({
  cpu({ domain, field, spin, pulse, times }, { linearAlgebra }) {
    const relaxation = relaxationOf(domain, field);
    const liouvillian = liouvillianOf(relaxation);
    const [x, y, z] = spin.map((component) => inBasis(component, relaxation.vectors));
    const equilibrium = diagonalMatrix(relaxation.energies.map((energy) => -energy));
    let state: Float64Array;
    if ('angle' in pulse) state = coordinatesOf(instantPulse(pulse.angle, x)(equilibrium));
    else {
      // The border must be no larger than the rest, or it sets the scaling of every exponential.
      const size = Math.hypot(...relaxation.energies) || 1;
      state = afterPulse(
        pulse,
        liouvillian,
        [x, y],
        coordinatesOf(equilibrium).map((value) => value / size),
        linearAlgebra,
      ).map((value) => value * size);
    }
    const detectors = [x, y, z].map(coordinatesOf);
    const signals = new Float64Array(4 * times.length);
    let [now, interval, step] = [0, 0, identityMatrix(liouvillian.rows, false)];
    times.forEach((time, i) => {
      if (Math.abs(time - now - interval) > 1e-13 * time) {
        interval = time - now;
        step = matrixExponential(
          { ...liouvillian, data: liouvillian.data.map((value) => -interval * value) },
          linearAlgebra,
        );
      }
      [state, now] = [applied(step, state), now + interval];
      const [sx, sy, sz] = detectors.map((detector) => overlap(detector, state));
      signals.set([sz, 0, sx, sy], 4 * i);
    });
    return signals;
  },
});
