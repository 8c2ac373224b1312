/** Initial distributions, as logarithms of densities that are not normalised. */
import type { Vector } from '@spindrift/core';
import { UNDRIVEN, type Start } from '../course.js';
import { dot } from '../vectors.js';
import type { Ferromagnet, Octupole } from './device.js';
import { axialPotential, packetSharpness, stationaryExponent, type AxialPotential } from './ferromagnet.js';
import { forceOf, potentialOf, valueAt, wellOf } from './octupole.js';

export function macrospinStart(device: Ferromagnet, start: Start): (m: Vector) => number {
  if (start === 'well') {
    const boltzmann = stationaryExponent(device, UNDRIVEN);
    return (m) => (boltzmann && m[2] > 0 ? boltzmann(m) : -Infinity);
  }
  const sharpness = packetSharpness(device);
  return (m) => sharpness * dot(m, start.direction);
}

/** The same for a start that is symmetric about n. The well is yet to be cut to its half. */
export const axialStart = (device: Ferromagnet, start: Start): AxialPotential =>
  start === 'well'
    ? axialPotential(device, UNDRIVEN)
    : { square: 0, linear: packetSharpness(device) * start.direction[2] };

/** For φ in [0, 2π). A packet is a Gaussian with the curvature of the well, wrapped around the circle. */
export function octupoleStart(device: Octupole, start: Start): (angle: number) => number {
  if (start === 'well') {
    const potential = potentialOf(forceOf(device, UNDRIVEN));
    return (angle) => (angle <= Math.PI ? -valueAt(potential, angle) / device.thermalField : -Infinity);
  }
  const sharpness = wellOf(device).curvature / device.thermalField;
  return (angle) => {
    const nearest = Math.atan2(Math.sin(angle - start.angle), Math.cos(angle - start.angle));
    let images = 0;
    for (let turn = -8; turn <= 8; turn++)
      images += Math.exp(-2 * Math.PI * sharpness * turn * (nearest + Math.PI * turn));
    return Math.log(images) - (sharpness * nearest ** 2) / 2;
  };
}
