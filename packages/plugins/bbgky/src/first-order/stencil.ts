/** Couplings that repeat in every cell are a convolution, on a grid that is padded with zeros along open directions. */
import type { Lattice, Tensor } from '@spindrift/core';
import { laneFourier, laneFourierCost, LANES, withWorkspace } from '@spindrift/numerics';
import type { SpinHalfPart } from '@spindrift/quench';

export interface Stencil {
  /** The directions of more than one cell. */
  readonly size: readonly number[];
  readonly padded: readonly number[];
  readonly basis: number;
  /** From the spins to the fields of one axis and basis site, each named by its first row in [axis][site]. */
  readonly links: readonly {
    readonly from: number;
    readonly to: number;
    /** b(n) = Σ_m kernel(n − m)·s(m), on the padded grid. */
    readonly kernel: Float64Array;
    /** Its transform over the number of points, as complex numbers, with the last direction running fastest. */
    readonly spectrum: Float64Array;
  }[];
}

export const volume = (size: readonly number[]): number => size.reduce((all, length) => all * length, 1);

function cheapLength(least: number): number {
  const cost = (length: number): number => length * laneFourierCost([length]);
  const smooth = [1, 3, 5, 9, 15].map((odd) => odd * 2 ** Math.max(1, Math.ceil(Math.log2(least / odd))));
  return smooth.reduce((best, length) => (cost(length) < cost(best) ? length : best));
}

function gridOf({ repeated }: SpinHalfPart, { size, periodic }: Lattice): { directions: number[]; padded: number[] } {
  const directions = [0, 1, 2].filter((d) => size[d] > 1);
  const reach = (d: number): number =>
    repeated.reduce((most, { bonds }) => Math.max(most, Math.abs(bonds.offset[d])), 0);
  return { directions, padded: directions.map((d) => (periodic[d] ? size[d] : cheapLength(size[d] + reach(d)))) };
}

const isSymmetric = (tensor: Tensor): boolean => tensor.every((row, a) => row.every((x, b) => x === tensor[b][a]));

/** As in `Choice`; undefined if the couplings are no convolution. */
export function stencilCost(
  part: SpinHalfPart,
  elements: readonly number[],
  lattice: Lattice,
): { cost: number; bytes: number } | undefined {
  const { directions, padded } = gridOf(part, lattice);
  // A bond that goes half way round has a direction only for some of the cells.
  if (directions.length === 0 || part.repeated.some(({ bonds, tensor }) => bonds.isHalved && !isSymmetric(tensor)))
    return undefined;
  const basis = lattice.basis.length;
  const [channels, links] = [
    new Set(elements.map((element) => element % 3)).size * basis,
    elements.length * basis ** 2,
  ];
  const points = volume(padded);
  return {
    cost: points * (channels * (8 + laneFourierCost(padded)) * 0.75 + 3 * links),
    bytes: 8 * points * (5 * links + 4 * (channels + 2) * (directions.length > 1 ? LANES / 4 : LANES / 2)),
  };
}

function spectrumOf(kernel: Float64Array, padded: readonly number[]): Float64Array {
  const [points, length] = [kernel.length, padded[padded.length - 1]];
  return withWorkspace((workspace) => {
    const lanes = 2;
    const data = workspace.float64(2 * points * lanes);
    kernel.forEach((value, n) => (data[n * lanes] = value / points));
    laneFourier(padded, 'double', workspace, lanes)(data, -1);
    return Float64Array.from({ length: 2 * points }, (_, at) => {
      const [line, k] = [Math.floor(at / (2 * length)), (at >> 1) % length];
      return data[((at & 1) * points + line + (k * points) / length) * lanes];
    });
  });
}

export function stencilOf(part: SpinHalfPart, lattice: Lattice): Stencil {
  const { directions, padded } = gridOf(part, lattice);
  const basis = lattice.basis.length;
  const sites = basis * volume(lattice.size);
  const links = new Map<string, { from: number; to: number; kernel: Float64Array }>();
  const add = (to: number, from: number, offset: readonly number[], sign: number, value: number): void => {
    if (value === 0) return;
    const link = links.get(`${to} ${from}`) ?? { from, to, kernel: new Float64Array(volume(padded)) };
    links.set(`${to} ${from}`, link);
    const wrapped = (k: number): number => (((sign * offset[directions[k]]) % padded[k]) + padded[k]) % padded[k];
    link.kernel[padded.reduceRight((index, length, k) => index * length + wrapped(k), 0)] += value;
  };
  for (const { bonds, tensor } of part.repeated) {
    if (bonds.offset.some((cells, d) => !lattice.periodic[d] && Math.abs(cells) >= lattice.size[d])) continue;
    for (let a = 0; a < 3; a++) {
      for (let b = 0; b < 3; b++) {
        const [near, far, value] = [
          a * sites + bonds.from,
          b * sites + bonds.to,
          tensor[a][b] / (bonds.isHalved ? 2 : 1),
        ];
        add(near, far, bonds.offset, -1, value);
        add(far, near, bonds.offset, 1, value);
      }
    }
  }
  return {
    size: directions.map((d) => lattice.size[d]),
    padded,
    basis,
    links: [...links.values()].map((link) => ({ ...link, spectrum: spectrumOf(link.kernel, padded) })),
  };
}
