/** Complex matrices in a few obvious lines, which share nothing with the code under test. */
import { sparseToDense } from '@spindrift/numerics';
import { expect } from 'vitest';
import { zeemanBasis, type SpinSystem, type Vector } from '../src/index.js';

export type Matrix = [re: number, im: number][][];

const build = (size: number, element: (i: number, j: number) => [number, number]): Matrix =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => element(i, j)));

export const identity = (size: number) => build(size, (i, j) => [Number(i === j), 0]);
export const times = (re: number, a: Matrix, im = 0) =>
  build(a.length, (i, j) => [re * a[i][j][0] - im * a[i][j][1], re * a[i][j][1] + im * a[i][j][0]]);
export const plus = (...all: Matrix[]) =>
  all.reduce((a, b) => build(a.length, (i, j) => [a[i][j][0] + b[i][j][0], a[i][j][1] + b[i][j][1]]));
export const product = (...all: Matrix[]) =>
  all.reduce((a, b) =>
    build(a.length, (i, j) =>
      a[i].reduce(
        ([re, im], [x, y], k) => [re + x * b[k][j][0] - y * b[k][j][1], im + x * b[k][j][1] + y * b[k][j][0]],
        [0, 0],
      ),
    ),
  );
export const adjoint = (a: Matrix) => build(a.length, (i, j) => [a[j][i][0], -a[j][i][1]]);

/** [S_x, S_y, S_z] of each spin, in the product basis in which m falls and the last spin runs fastest. */
export function spinMatrices(...spins: number[]): Matrix[][] {
  const states = spins.reduce<number[][]>(
    (all, spin) => all.flatMap((state) => Array.from({ length: 2 * spin + 1 }, (_, k) => [...state, spin - k])),
    [[]],
  );
  return spins.map((spin, site) => {
    const up = build(states.length, (i, j) => {
      const m = states[j][site];
      const raises = states[i].every((own, other) => own === states[j][other] + Number(other === site));
      return [raises ? Math.sqrt(spin * (spin + 1) - m * (m + 1)) : 0, 0];
    });
    const down = adjoint(up);
    const z = build(states.length, (i, j) => [i === j ? states[i][site] : 0, 0]);
    return [times(0.5, plus(up, down)), times(0, plus(up, times(-1, down)), -0.5), z];
  });
}

export const along = (vector: readonly number[], spin: Matrix[]) =>
  plus(...spin.map((part, i) => times(vector[i], part)));
export const dot = (a: Matrix[], b: Matrix[]) => plus(...a.map((part, i) => product(part, b[i])));

/** The three axes of the frame with these z-y-z Euler angles, in degrees. */
export function axesOf(degrees: number[]) {
  const [[ca, sa], [cb, sb], [cg, sg]] = degrees.map((d) => [
    Math.cos((d * Math.PI) / 180),
    Math.sin((d * Math.PI) / 180),
  ]);
  return [
    [ca * cb * cg - sa * sg, sa * cb * cg + ca * sg, -sb * cg],
    [-ca * cb * sg - sa * cg, -sa * cb * sg + ca * cg, sb * sg],
    [ca * sb, sa * sb, cb],
  ];
}

/** The components of a spin along the axes of a frame. */
export const inFrame = (spin: Matrix[], degrees: number[]) => axesOf(degrees).map((axis) => along(axis, spin));

export const MHZ = 2e6 * Math.PI;

export function megahertzMatrix({ hamiltonian }: SpinSystem, field?: Vector): Matrix {
  const { rows, data } = sparseToDense(hamiltonian.matrix(zeemanBasis(hamiltonian.spins), field));
  return build(rows, (i, j) => [data[2 * (i * rows + j)] / MHZ, data[2 * (i * rows + j) + 1] / MHZ]);
}

export function expectClose(got: ArrayLike<number> | Matrix, expected: ArrayLike<number> | Matrix, tolerance = 1e-12) {
  const [a, b] = [got, expected].map((values) => Array.from(values as ArrayLike<number>).flat(2));
  expect(a.length).toBe(b.length);
  const largest = (values: number[]) => values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  expect(largest(a.map((x, i) => x - b[i]))).toBeLessThanOrEqual(tolerance * largest(b));
}
