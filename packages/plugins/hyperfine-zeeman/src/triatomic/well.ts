/** The minimum of the surface and its scales, from which the grids are chosen. */
import { JobError } from '@spindrift/core';
import { range, total } from '@spindrift/numerics';
import type { Permutation } from '../molecule.js';
import { distancesOf, embedding, positionsOf, reducedMasses, type Masses, type Shape } from './jacobi.js';
import type { Surface } from './surface.js';

export interface Well {
  readonly masses: Masses;
  potential(this: void, shape: Shape): number;
  readonly shape: Shape;
  readonly bottom: number;
  /** Along each coordinate by itself: the mass or moment of inertia, and the harmonic quantum. */
  readonly inertias: readonly number[];
  readonly quanta: readonly number[];
}

const PATH = ['system', 'rotor', 'surface'];

/** Downhill along some coordinates, with steps that halve. */
export function descend(
  value: (shape: Shape) => number,
  start: Shape,
  axes: readonly number[],
  smallest: number,
): Shape {
  let [shape, best] = [start, value(start)];
  for (let step = 0.1, tries = 0; step > smallest && tries < 2000; tries++) {
    const before = best;
    for (const axis of axes) {
      for (const sign of [1, -1]) {
        const next = shape.with(axis, shape[axis] + sign * step) as unknown as Shape;
        const own = next[0] > 0 && next[1] >= 0 && next[2] >= 0 && next[2] <= Math.PI ? value(next) : Infinity;
        if (own < best) [shape, best] = [next, own];
      }
    }
    if (best === before) step /= 2;
  }
  return shape;
}

/** `near` is r₁₂, r₁₃ and the angle between them; without it, bonds from 1 to 6 bohr are searched. */
export function wellOf(surface: Surface, masses: Masses, near?: readonly number[]): Well {
  const potential = (shape: Shape): number => surface(...distancesOf(shape, masses));
  const shapeOf = ([a, b, angle]: readonly number[]): Shape =>
    embedding(
      [
        [0, 0, 0],
        [0, 0, a],
        [b * Math.sin(angle), 0, b * Math.cos(angle)],
      ],
      masses,
    ).shape;
  const bonds = range(21).map((k) => 1 + k / 4);
  const starts = near
    ? [near]
    : bonds.flatMap((a) => bonds.flatMap((b) => range(2, 13).map((k) => [a, b, (k * Math.PI) / 12])));
  const start = starts
    .map(shapeOf)
    .map((shape) => ({ shape, value: potential(shape) }))
    .reduce((a, b) => (b.value < a.value ? b : a));
  const shape = descend(potential, start.shape, [0, 1, 2], 1e-7);
  const [ofr, ofR] = reducedMasses(masses);
  // A linear molecule with its apex in the middle has R = 0, where θ is free.
  const inertias = [ofr, ofR, 1 / (1 / (ofr * shape[0] ** 2) + 1 / (ofR * Math.max(shape[1], 0.3) ** 2))];
  const bottom = potential(shape);
  const quanta = inertias.map((inertia, axis) => {
    const beside = [1, -1].map((sign) => potential(shape.with(axis, shape[axis] + sign * 0.01) as unknown as Shape));
    return Math.sqrt(Math.max(0, total(beside) - 2 * bottom) / (1e-4 * inertia));
  });
  if (!(quanta[0] > 1e-5 && quanta[1] > 1e-5 && shape[0] < 30 && shape[1] < 30))
    throw new JobError(PATH, 'has no minimum near its reference geometry; check the signs and the unit of its terms');
  return { masses, potential, shape, bottom, inertias, quanta };
}

/** Shapes spread over the zero-point motion, the same at every call. */
export function sampleShapes({ shape, inertias, quanta }: Well, count: number): Shape[] {
  const steps = [0.8191725134, 0.6710436067, 0.5497004779];
  return range(1, count + 1).map((n) => {
    const [r, R, theta] = shape.map(
      (own, axis) =>
        own + Math.min(0.5, 1.6 / Math.sqrt(inertias[axis] * quanta[axis])) * (2 * ((n * steps[axis]) % 1) - 1),
    );
    return [r, Math.abs(R), Math.acos(Math.cos(theta))];
  });
}

export function checkSymmetry(well: Well, group: readonly Permutation[]): void {
  const { masses, potential, quanta } = well;
  if (group.some((p) => p.some((site, i) => Math.abs(masses[site] / masses[i] - 1) > 1e-12)))
    throw new JobError(['system', 'rotor', 'masses'], 'break the permutation symmetry; identical nuclei have one mass');
  for (const shape of sampleShapes(well, 8)) {
    const positions = positionsOf(shape, masses);
    if (
      group.some(
        (p) =>
          Math.abs(
            potential(
              embedding(
                p.map((site) => positions[site]),
                masses,
              ).shape,
            ) - potential(shape),
          ) >
          1e-6 * quanta[0],
      )
    )
      throw new JobError(PATH, 'breaks the permutation symmetry of the identical nuclei; in AB₂ the first spin is A');
  }
}
