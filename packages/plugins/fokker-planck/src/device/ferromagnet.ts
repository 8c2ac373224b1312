/** The energy landscape of a macrospin, in its own frame. */
import { applied, type Tensor, type Vector } from '@spindrift/core';
import type { Macrospin } from '@spindrift/macrospin';
import { embeddedLinearAlgebra, realMatrix } from '@spindrift/numerics';
import { dot, length, scaled, vector } from '../vectors.js';
import { diffusionOf, type Drive, type Ferromagnet } from './device.js';

/** The applied field with the field-like torque, and a·p. */
export function fieldsOf(device: Ferromagnet, drive: Drive): { field: Vector; torque: Vector } {
  const torque = scaled(device.polarizer, drive.torque);
  const own = applied(device.frame, drive.field);
  const noise = 1e-12 * length(own);
  return { field: vector((i) => (Math.abs(own[i]) > noise ? own[i] : 0) + device.fieldLike * torque[i]), torque };
}

export const inLaboratory = ({ frame }: Ferromagnet, m: ArrayLike<number>): Vector =>
  vector((i) => m[0] * frame[0][i] + m[1] * frame[1][i] + m[2] * frame[2][i]);

export const isAlongZ = ([x, y]: Vector): boolean => Math.hypot(x, y) < 1e-12;

/** Whether the device and these drives are symmetric about n. */
export function isAxial(device: Ferromagnet, drives: readonly Drive[] = []): boolean {
  const across = drives.map((drive) => fieldsOf(device, drive)).flatMap(({ field, torque }) => [field, torque]);
  return [...device.anisotropy, ...across].every(([x, y]) => x === 0 && y === 0);
}

/** An axial device has the stationary density exp(σz² + ξz). With b = (B·n + (ξ + 1/α)·a·p·n)/B_K, they are Δ and 2Δb. */
export interface AxialPotential {
  readonly square: number;
  readonly linear: number;
}

export function axialPotential(device: Ferromagnet, drive: Drive): AxialPotential {
  const { field, torque } = fieldsOf(device, drive);
  const { anisotropy, thermalField, damping } = device;
  return { square: anisotropy[2][2] / (2 * thermalField), linear: (field[2] + torque[2] / damping) / thermalField };
}

/** The logarithm of the stationary density but for a constant, where it has a closed form. */
export function stationaryExponent(device: Ferromagnet, drive: Drive): ((m: Vector) => number) | undefined {
  if (drive.torque !== 0 && !isAxial(device, [drive])) return undefined;
  const { field, torque } = fieldsOf(device, drive);
  const pull = vector((i) => field[i] + torque[i] / device.damping);
  return (m) => (dot(m, pull) + dot(m, applied(device.anisotropy, m)) / 2) / device.thermalField;
}

/** The principal fields of Q, ascending, and their axes. The last points into the initial half. */
export function principalAxes({ anisotropy }: Ferromagnet): { fields: Vector; axes: Tensor } {
  const { values, vectors } = embeddedLinearAlgebra.eigenHermitian(
    realMatrix(3, 3, Float64Array.from(anisotropy.flat())),
  );
  const axis = (k: number): Vector =>
    scaled(
      vector((i) => vectors.data[3 * i + k]),
      vectors.data[6 + k] < 0 ? -1 : 1,
    );
  return { fields: vector((k) => values[k]), axes: [axis(0), axis(1), axis(2)] };
}

/** B_K, or where there is no axial symmetry, the least field that holds m along n. */
export const stiffnessOf = ({ anisotropy: Q }: Ferromagnet): number => Q[2][2] - Math.hypot(Q[0][0], Q[0][1]);

/** κ of the packet exp(κ m·direction) that is as wide as the well. */
export function packetSharpness(device: Ferromagnet): number {
  const [low, middle, high] = principalAxes(device).fields;
  return (Math.sqrt((high - low) * (high - middle)) || high - low) / device.thermalField;
}

/** A bound on the field about which m precesses. */
export function largestField(device: Ferromagnet, drive: Drive): number {
  const [low, , high] = principalAxes(device).fields;
  const { field, torque } = fieldsOf(device, drive);
  return high - low + length(field) + length(torque);
}

/** In the terms of the kit, with rates in 1/s. */
export function macrospinOf(device: Ferromagnet): Macrospin {
  const row = (i: number): Vector => scaled(device.anisotropy[i], device.gyro);
  return { damping: device.damping, diffusion: diffusionOf(device), anisotropy: [row(0), row(1), row(2)] };
}
