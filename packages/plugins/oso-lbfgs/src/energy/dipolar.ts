/** ∂E/∂e_i = Σ_j (μ0/4π) μ_i μ_j r⁻³ (1 − 3 n nᵀ)·e_j over the sample and its copies, as a convolution. */
import { vectorOf, type Lattice, type Vector } from '@spindrift/core';
import { address, complex, scale, withWorkspace } from '@spindrift/numerics';
import type { Model } from '../model/model.js';
import { kernels } from '../wasm.js';
import type { Planes } from './planes.js';
import { quickLength, RealFourier } from './real-fourier.js';

/** Which of the six components of a symmetric tensor stands in each row and column. */
// prettier-ignore
const COMPONENT = [[0, 1, 2], [1, 3, 4], [2, 4, 5]];

export const paddedSize = ({ size }: Lattice): Vector => vectorOf((d) => quickLength(2 * size[d] - 1));

/** The six components at each offset of the padded grid, from the basis site `from` to `to`, with the copies folded in. */
function fillTensors(
  into: Float64Array,
  { vectors, basis, size }: Lattice,
  padded: Vector,
  images: Vector,
  to: number,
  from: number,
): void {
  const [[ax, ay, az], b, c] = vectors;
  const [n1, n2, n3] = size;
  const [p1, p2, p3] = padded;
  const count = p1 * p2 * p3;
  const start = vectorOf((x) => basis[to][x] - basis[from][x]);
  const addRow = (row: number, [x0, y0, z0]: Vector): void => {
    for (let i = 1 - n1; i < n1; i++) {
      const at = row + (i < 0 ? i + p1 : i);
      for (let m1 = i - images[0] * n1; m1 <= i + images[0] * n1; m1 += n1) {
        const x = x0 + m1 * ax,
          y = y0 + m1 * ay,
          z = z0 + m1 * az;
        const square = x * x + y * y + z * z;
        if (square === 0) continue;
        const fifth = 1 / (square * square * Math.sqrt(square));
        into[at] += (square - 3 * x * x) * fifth;
        into[at + count] -= 3 * x * y * fifth;
        into[at + 2 * count] -= 3 * x * z * fifth;
        into[at + 3 * count] += (square - 3 * y * y) * fifth;
        into[at + 4 * count] -= 3 * y * z * fifth;
        into[at + 5 * count] += (square - 3 * z * z) * fifth;
      }
    }
  };
  into.fill(0);
  // Within one sublattice the tensor is even in the offset, so half of the rows give the others.
  for (let k = 1 - n3; k < n3; k++) {
    for (let j = 1 - n2; j < n2; j++) {
      const order = to === from ? k || j : 0;
      if (order < 0) continue;
      const row = p1 * (((j + p2) % p2) + p2 * ((k + p3) % p3));
      for (let m3 = k - images[2] * n3; m3 <= k + images[2] * n3; m3 += n3)
        for (let m2 = j - images[1] * n2; m2 <= j + images[1] * n2; m2 += n2)
          addRow(
            row,
            vectorOf((x) => start[x] + m2 * b[x] + m3 * c[x]),
          );
      if (order === 0) continue;
      const opposite = p1 * (((p2 - j) % p2) + p2 * ((p3 - k) % p3));
      for (let at = 0; at < into.length; at += count)
        for (let i = 0; i < p1; i++) into[at + opposite + (i === 0 ? 0 : p1 - i)] = into[at + row + i];
    }
  }
}

function absoluteSum(values: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += Math.abs(values[at]);
  return sum;
}

/** One axis of one basis site, and the kernels through which the channels act on it. */
interface Channel {
  readonly offset: number;
  readonly spectrum: number;
  readonly plane: Float64Array;
  readonly products: { from: number; kernel: Float64Array; isReal: boolean }[];
}

export class Dipolar {
  /** About the longest gradient that a site can have. */
  readonly bound: number;
  readonly #fourier: RealFourier;
  readonly #channels: Channel[];
  readonly #sum: Float64Array;

  constructor(
    { lattice, moments }: Model,
    { strength, images }: NonNullable<Model['dipolar']>,
    { workspace, stride, cells }: Planes,
  ) {
    const padded = paddedSize(lattice);
    const count = padded[0] * padded[1] * padded[2];
    const fourier = (this.#fourier = new RealFourier(lattice.size, padded, workspace));
    this.#sum = fourier.plane();
    this.#channels = moments.flatMap((_, b) =>
      [0, 1, 2].map((axis) => ({
        offset: 8 * (axis * stride + b * cells),
        spectrum: fourier.spectrum(),
        plane: fourier.plane(),
        products: [],
      })),
    );
    const bounds = moments.map(() => 0);
    withWorkspace((scratch) => {
      const whole = new RealFourier(padded, padded, scratch);
      const [tensors, spectrum, plane] = [scratch.float64(6 * count), whole.spectrum(), whole.plane()];
      for (const [to, from] of moments.flatMap((_, a) => moments.map((_, b) => [a, b]))) {
        fillTensors(tensors, lattice, padded, images, to, from);
        const [factor, isReal] = [strength * moments[to] * moments[from], to === from];
        const length = (isReal ? 1 : 2) * whole.width * whole.points;
        const components = Array.from({ length: 6 }, (_, component) => {
          const size = absoluteSum(tensors.subarray(component * count, (component + 1) * count));
          // A flat lattice does not couple z to x and y.
          if (size === 0 && !COMPONENT.some((row, axis) => row[axis] === component)) return undefined;
          bounds[to] += (factor * size) / 2;
          const kernel = workspace.float64(length * whole.blocks);
          whole.forward(address(tensors) + 8 * component * count, spectrum);
          for (let block = 0; block < whole.blocks; block++) {
            whole.forwardBlock(spectrum, block, plane);
            scale(
              kernel.subarray(block * length, (block + 1) * length),
              complex(factor / (4 * count)),
              plane.subarray(0, length),
            );
          }
          return kernel;
        });
        COMPONENT.flat().forEach((component, n) => {
          const kernel = components[component];
          if (kernel)
            this.#channels[3 * to + (n % 3)].products.push({ from: 3 * from + Math.floor(n / 3), kernel, isReal });
        });
      }
    });
    this.bound = Math.max(...bounds);
  }

  gradient(spins: Float64Array, into: Float64Array): void {
    const [fourier, channels, sum] = [this.#fourier, this.#channels, this.#sum];
    for (const { offset, spectrum } of channels) fourier.forward(address(spins) + offset, spectrum);
    for (let block = 0; block < fourier.blocks; block++) {
      for (const { spectrum, plane } of channels) fourier.forwardBlock(spectrum, block, plane);
      for (const { spectrum, products } of channels) {
        products.forEach(({ from, kernel, isReal }, n) => {
          const part = address(kernel) + (block * kernel.byteLength) / fourier.blocks;
          kernels().multiplyModes(address(sum), address(channels[from].plane), part, sum.byteLength / 2, isReal, n > 0);
        });
        fourier.backwardBlock(sum, spectrum, block);
      }
    }
    for (const { offset, spectrum } of channels) fourier.backward(spectrum, address(into) + offset);
  }
}
