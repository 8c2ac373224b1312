/** The point groups of the polyhedra, with the names of their irreps from the 3 × 3 matrices. */
import { irrepsOf, tableOf, type Irrep, type Permutation } from '@spindrift/clusters';
import { cross, dot, vectorOf, type Vector } from '@spindrift/core';
import { range, total } from '@spindrift/numerics';
import type { NamedGroup } from './named.js';

const GROUPS: Record<number, readonly [name: string, irreps: string]> = {
  24: ['T_d', 'A1 A2 E T1 T2'],
  48: ['O_h', 'A1g A2g Eg T1g T2g A1u A2u Eu T1u T2u'],
  120: ['I_h', 'Ag Au T1g T1u T2g T2u Fg Fu Hg Hu'],
};

interface Operation {
  readonly permutation: Permutation;
  readonly determinant: number;
  readonly trace: number;
}

const isNear = (a: number, b: number): boolean => Math.abs(a - b) < 1e-6;
const volume = ([a, b, c]: readonly Vector[]): number => dot(a, cross(b, c));

/** An orthogonal map is known by the images of three vertices. The identity comes first. */
function operationsOf(vertices: readonly Vector[]): Operation[] {
  const [a] = vertices;
  const b = vertices.find((vertex) => Math.hypot(...cross(a, vertex)) > 1e-3) ?? a;
  const frame = [a, b, vertices.find((vertex) => Math.abs(volume([a, b, vertex])) > 1e-3) ?? a];
  const duals = frame.map((_, i) => vectorOf((x) => cross(frame[(i + 1) % 3], frame[(i + 2) % 3])[x] / volume(frame)));
  const triples = frame.reduce<Vector[][]>(
    (starts, own) =>
      starts.flatMap((start) =>
        vertices
          .filter((vertex) => start.every((image, i) => isNear(dot(image, vertex), dot(frame[i], own))))
          .map((vertex) => [...start, vertex]),
      ),
    [[]],
  );
  return triples
    .map((images) => ({
      permutation: vertices.map((vertex) => {
        const image = vectorOf((x) => total(duals.map((dual, i) => dot(dual, vertex) * images[i][x])));
        return vertices.findIndex((other) => other.every((value, x) => isNear(value, image[x])));
      }),
      determinant: Math.sign(volume(images) / volume(frame)),
      trace: total(duals.map((dual, i) => dot(dual, images[i]))),
    }))
    .filter(({ permutation }) => !permutation.includes(-1));
}

function nameOf({ dimension, characters }: Irrep, operations: readonly Operation[]): string {
  const inversion = operations.findIndex(({ trace }) => isNear(trace, -3));
  const parity = inversion < 0 ? '' : characters[2 * inversion] > 0 ? 'g' : 'u';
  const matches = (character: (operation: Operation) => number): boolean =>
    operations.every((own, g) => (inversion >= 0 && own.determinant < 0) || isNear(characters[2 * g], character(own)));
  const a = operations.length === 120 ? 'A' : matches(() => 1) ? 'A1' : 'A2';
  const t = matches(({ determinant, trace }) => determinant * trace) ? 'T1' : 'T2';
  return [a, 'E', t, 'F', 'H'][dimension - 1] + parity;
}

const known = new Map<string, NamedGroup>();

export function pointGroupOf(shape: string, vertices: readonly Vector[]): NamedGroup {
  const earlier = known.get(shape);
  if (earlier) return earlier;
  const operations = operationsOf(vertices);
  const group = operations.map(({ permutation }) => permutation);
  const [name, order] = GROUPS[group.length];
  const names = order.split(' ');
  const irreps = irrepsOf(group).map((irrep) => ({ ...irrep, name: nameOf(irrep, operations) }));
  const found = {
    name: `symmetry ${name}`,
    generators: tableOf(group).generators.map((g) => group[g]),
    irreps: range(names.length).map((k) => irreps[irreps.findIndex((irrep) => irrep.name === names[k])]),
  };
  known.set(shape, found);
  return found;
}
