/** The states that a job starts from, as three numbers for each site. A vacancy is the zero vector. */
import {
  below,
  cross,
  dot,
  JobError,
  vectorOf,
  type JobPath,
  type Lattice,
  type PrepareContext,
  type Vector,
} from '@spindrift/core';
import { randomWords } from '@spindrift/numerics';
import type { StateKeys } from '../schema.js';
import { positionsOf, siteCount } from './model.js';

/** A state with its file read. */
export type Layer = Exclude<StateKeys, { file: string }> | { readonly kind: 'stored'; readonly vectors: Float64Array };

function unit(vector: Vector): Vector {
  const length = Math.hypot(...vector);
  return vectorOf((axis) => vector[axis] / length);
}

async function storedLayer(file: string, segment: number, sites: number, context: PrepareContext): Promise<Layer> {
  const data = await below(['file'], () => context.readData(file));
  if (data.variables.vectors?.shape.length !== 5)
    throw new JobError(['file'], `${file}: expected an OVF file, ending in .ovf, .omf or .ohf`);
  const { shape, values } = data.variables.vectors;
  if (segment >= shape[0])
    throw new JobError(['segment'], `there is no segment ${segment}; those of ${file} run from 0 to ${shape[0] - 1}`);
  const count = values.length / shape[0] / 3;
  if (count !== sites) throw new JobError(['file'], `${file} has ${count} vectors, but the lattice has ${sites} sites`);
  const vectors = values.slice(3 * sites * segment, 3 * sites * (segment + 1));
  if (!vectors.some(Boolean)) throw new JobError(['file'], `${file} has only zero vectors, which are vacancies`);
  for (let at = 0; at < vectors.length; at += 3) {
    const length = Math.hypot(vectors[at], vectors[at + 1], vectors[at + 2]) || 1;
    for (let axis = 0; axis < 3; axis++) vectors[at + axis] = vectors[at + axis] / length + 0;
  }
  return { kind: 'stored', vectors };
}

export async function layersOf(
  given: StateKeys | readonly StateKeys[],
  path: JobPath,
  lattice: Lattice,
  context: PrepareContext,
): Promise<Layer[]> {
  const layers: Layer[] = [];
  for (const [index, state] of [given].flat().entries()) {
    const here = Array.isArray(given) ? [...path, index] : path;
    layers.push(
      'file' in state
        ? await below(here, () => storedLayer(state.file, state.segment, siteCount(lattice), context))
        : state,
    );
  }
  return layers;
}

/** Visits the sites nearer than `radius` in the plane. A disc at a `center` that is given goes round periodic edges. */
export function forEachInDisc(
  lattice: Lattice,
  { radius, center }: { radius: number; center?: readonly number[] },
  visit: (site: number, x: number, y: number) => void,
): void {
  const { vectors, size, periodic, basis } = lattice;
  const mean = (x: number): number =>
    basis.reduce((sum, site) => sum + site[x], 0) / basis.length +
    vectors.reduce((sum, row, d) => sum + (row[x] * (size[d] - 1)) / 2, 0);
  const middle = center ?? [mean(0), mean(1)];
  const [first, second] = [0, 1].map((d) => (center && periodic[d] ? [0, -size[d], size[d]] : [0]));
  const shifts = first.flatMap((i) =>
    second.map((j) => [0, 1].map((x) => i * vectors[0][x] + j * vectors[1][x] - middle[x])),
  );
  const positions = positionsOf(lattice);
  for (let site = 0; 3 * site < positions.length; site++) {
    let [x, y] = [Infinity, Infinity];
    for (const shift of shifts) {
      const [u, v] = [positions[3 * site] + shift[0], positions[3 * site + 1] + shift[1]];
      if (u * u + v * v < x * x + y * y) [x, y] = [u, v];
    }
    if (Math.sqrt(x * x + y * y) < radius) visit(site, x, y);
  }
}

/** `stream` tells apart the random states of one job. */
export function stateOf(layers: readonly Layer[], lattice: Lattice, seed: number, stream = 0): Float64Array {
  const count = siteCount(lattice);
  const spins = new Float64Array(3 * count);
  for (let site = 0; site < count; site++) spins[3 * site + 2] = 1;
  const put = (site: number, x: number, y: number, z: number): void => {
    if (isVacant(spins, site)) return;
    spins[3 * site] = x;
    spins[3 * site + 1] = y;
    spins[3 * site + 2] = z;
  };
  for (const layer of layers) {
    if (layer.kind === 'stored') spins.set(layer.vectors);
    else if (layer.kind === 'uniform') {
      const [x, y, z] = unit(layer.direction);
      for (let site = 0; site < count; site++) put(site, x, y, z);
    } else if (layer.kind === 'skyrmion') {
      forEachInDisc(lattice, layer, (site, x, y) => {
        const theta = Math.PI * (1 - Math.hypot(x, y) / layer.radius);
        const phi = layer.vorticity * Math.atan2(y, x) + (layer.helicity ?? 0);
        put(site, Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta));
      });
    } else if (layer.kind === 'spiral') {
      const { vectors } = lattice;
      const normals = [0, 1, 2].map((d) => cross(vectors[(d + 1) % 3], vectors[(d + 2) % 3]));
      const turn = (2 * Math.PI) / dot(normals[0], vectors[0]);
      const q = vectorOf((x) =>
        normals.reduce((sum, normal, d) => sum + turn * (layer.wavevector[d] ?? 0) * normal[x], 0),
      );
      const axis = unit(layer.axis);
      const v = unit(cross(axis, Math.hypot(axis[0], axis[1]) < 1e-9 ? [1, 0, 0] : [0, 0, 1]));
      const [u, r] = [cross(v, axis), positionsOf(lattice)];
      for (let site = 0; site < count; site++) {
        const phase = q[0] * r[3 * site] + q[1] * r[3 * site + 1] + q[2] * r[3 * site + 2];
        put(site, ...vectorOf((x) => u[x] * Math.cos(phase) + v[x] * Math.sin(phase)));
      }
    } else {
      for (let site = 0; site < count; site++) {
        const words = randomWords({ seed, stream }, site, 0);
        const z = (words[0] + 0.5) / 2 ** 31 - 1;
        const phi = (Math.PI * words[1]) / 2 ** 31;
        put(site, Math.sqrt(1 - z * z) * Math.cos(phi), Math.sqrt(1 - z * z) * Math.sin(phi), z);
      }
    }
  }
  return spins;
}

export function isVacant(spins: Float64Array, site: number): boolean {
  return spins[3 * site] === 0 && spins[3 * site + 1] === 0 && spins[3 * site + 2] === 0;
}

export function occupiedCount(spins: Float64Array): number {
  let count = 0;
  for (let site = 0; 3 * site < spins.length; site++) if (!isVacant(spins, site)) count++;
  return count;
}
