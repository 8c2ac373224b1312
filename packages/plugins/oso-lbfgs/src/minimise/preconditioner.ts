/** P = (L + c)⁻¹ by FFT, where L is the Laplacian of the exchange, and c stands for the field and the anisotropy. */
import { vectorOf } from '@spindrift/core';
import { address } from '@spindrift/numerics';
import type { Landscape } from '../energy/landscape.js';
import { quickLength, RealFourier } from '../energy/real-fourier.js';
import { isOnSite, linksOf, stretchOf, type Model } from '../model/model.js';
import { kernels } from '../wasm.js';

/** It is scaled by the largest field, so that it has no unit. */
export type Preconditioner = (torque: Float64Array, spins: Float64Array, into: Float64Array) => void;

export function canPrecondition({ lattice, bonds, itinerant }: Model): boolean {
  return (
    lattice.basis.length === 1 &&
    !itinerant &&
    bonds.some(({ term, tensor }) => term === 'exchange' && tensor.flat().some(Boolean))
  );
}

export function preconditionerOf({ model, planes, free, scale }: Landscape): Preconditioner {
  const { size, periodic } = model.lattice;
  // On any grid P is positive definite, so a size with a large prime factor may be padded too.
  const isSmooth = (n: number): boolean => [2, 3, 5, 7, 11, 13].reduce(withoutFactor, n) === 1;
  const padded = vectorOf((d) =>
    size[d] === 1 || (periodic[d] && isSmooth(size[d])) ? size[d] : quickLength(size[d] + 1),
  );
  const fourier = new RealFourier(size, padded, planes.workspace);
  const { last, points, blocks, width } = fourier;

  // Turning all spins alike costs no exchange, whatever its sign, so the weights are |J|.
  const bonds = model.bonds.filter(({ term }) => term === 'exchange');
  const weights = bonds.map(({ tensor }) => Math.abs(tensor[0][0] + tensor[1][1] + tensor[2][2]) / 3);
  const gap = linksOf(model)
    .filter(isOnSite)
    .reduce((sum, { tensor }) => sum + stretchOf(tensor), Math.hypot(...model.fields[0]));
  const constant = gap + 1e-3 * scale;
  const kernel = planes.workspace.float64(width * points * blocks);
  const waves = bonds.map(({ offset }) => vectorOf((d) => (2 * Math.PI * offset[d]) / padded[d]));
  const factor = scale / (2 * points * padded[last]);
  for (let at = 0; at < kernel.length; at++) {
    const point = Math.floor(at / width) % points;
    const mode = width * Math.floor(at / (width * points)) + (at % width);
    let stiffness = constant;
    for (let n = 0; n < waves.length; n++) {
      const phase =
        waves[n][0] * (point % padded[0]) + waves[n][1] * Math.floor(point / padded[0]) + waves[n][last] * mode;
      stiffness += 2 * weights[n] * (1 - Math.cos(phase));
    }
    kernel[at] = factor / stiffness;
  }

  const [spectrum, plane] = [fourier.spectrum(), fourier.plane()];
  const [bytes, half] = [8 * planes.stride, plane.byteLength / 2];
  return (torque, spins, into) => {
    for (let axis = 0; axis < 3; axis++) {
      fourier.forward(address(torque) + axis * bytes, spectrum);
      for (let block = 0; block < blocks; block++) {
        fourier.forwardBlock(spectrum, block, plane);
        kernels().multiplyModes(address(plane), address(plane), address(kernel) + half * block, half, true, false);
        fourier.backwardBlock(plane, spectrum, block);
      }
      fourier.backward(spectrum, address(into) + axis * bytes);
    }
    kernels().project(bytes, address(into), address(spins), free ? address(free) : 0);
  };
}

function withoutFactor(n: number, factor: number): number {
  return n % factor === 0 ? withoutFactor(n / factor, factor) : n;
}
