/**
 * States are gathered into levels by their permutation matrices. A Jacobi grid is not closed under all permutations, so
 * those come from a least-squares fit of Pφ to φ at some shapes, among states of nearly one energy.
 */
import type { Tensor } from '@spindrift/core';
import { asComplex, range, realMatrixOf, submatrix, total, type DenseMatrix } from '@spindrift/numerics';
import { minusOneTo } from '@spindrift/rotor';
import {
  components,
  exactRepresentation,
  leastSquares,
  productTable,
  remembered,
  representationError,
  runsOf,
} from '../matrices.js';
import type { Level, Permutation } from '../molecule.js';
import { conjugateRotation } from '../spherical.js';
import { KHZ_PER_HARTREE } from '../units.js';
import { embedding, positionsOf, type Shape } from './jacobi.js';
import { signedShare, type State } from './kernel.js';
import { sampleShapes, type Well } from './well.js';

export interface TriatomicLevel extends Level {
  readonly states: readonly State[];
  /** False if the basis is too poor to show its symmetry. */
  readonly isClear: boolean;
}

/** As [permutation][sample]. */
export type Probes = readonly (readonly { readonly shape: Shape; readonly frame: Tensor }[])[];

const SAMPLES = 24;

export function probesOf(well: Well, group: readonly Permutation[]): Probes {
  const molecules = sampleShapes(well, SAMPLES).map((shape) => positionsOf(shape, well.masses));
  return group.map((p) =>
    molecules.map((positions) =>
      embedding(
        p.map((site) => positions[site]),
        well.masses,
      ),
    ),
  );
}

/** `gap` exceeds any splitting of partners by the grid. Energies count from `ground`. */
export function levelsOf(
  all: readonly State[],
  ground: State,
  group: readonly Permutation[],
  probes: Probes,
  gap: number,
): TriatomicLevel[] {
  const table = productTable(group);
  // Rotations within the plane of the molecule are real.
  const turn = remembered((J: number, g: number, sample: number) => conjugateRotation(J, probes[g][sample].frame).data);
  /** Pφ as [sample][K], for each state. */
  const permuted = (states: readonly State[], g: number): DenseMatrix => {
    const { J, s } = states[0];
    const width = 2 * J + 1;
    return realMatrixOf(SAMPLES * width, states.length, (row, n) => {
      const sample = Math.floor(row / width);
      const D = turn(J, g, sample);
      let sum = 0;
      for (let K = -J; K <= J; K++)
        sum +=
          D[2 * ((row % width) * width + K + J)] *
          signedShare(K, s) *
          states[n].samples[Math.abs(K)][g * SAMPLES + sample];
      return sum;
    });
  };
  const sorted = all.toSorted((a, b) => a.energy - b.energy);
  const kinds = [...new Set(sorted.map(({ J, s }) => 2 * J + Number(s < 0)))].map((kind) =>
    sorted.filter(({ J, s }) => 2 * J + Number(s < 0) === kind),
  );
  const levels = kinds.flatMap((own) =>
    runsOf(
      own.map(({ energy }) => energy),
      gap,
    ).flatMap((run) => {
      const near = run.map((k) => own[k]);
      const plain = permuted(near, 0);
      const fitted = group.map((_, g) => leastSquares(plain, permuted(near, g)));
      const joins = (i: number, j: number): boolean =>
        fitted.some(({ data }) => Math.abs(data[i * near.length + j]) > 0.45);
      return components(near.length, joins).map((members): TriatomicLevel => {
        const states = members.map((k) => near[k]);
        const matrices = fitted.map((matrix) => submatrix(matrix, members, members));
        const meanOf = (key: 'energy' | 'meanDistance' | 'distortion'): number =>
          total(states.map((state) => state[key])) / states.length;
        return {
          J: states[0].J,
          parity: states[0].s * minusOneTo(states[0].J),
          energy: (meanOf('energy') - ground.energy) * KHZ_PER_HARTREE,
          meanDistance: meanOf('meanDistance'),
          // A quantum of the degenerate mode doubles its mean square.
          isBent: group.length === 6 && meanOf('distortion') > 1.6 * ground.distortion,
          matrices: exactRepresentation(table, matrices).map(asComplex),
          isClear: representationError(table, matrices) < 0.2 && members.length <= 2,
          states,
        };
      });
    }),
  );
  return levels.sort((a, b) => a.energy - b.energy);
}

/** Those of three nuclei that exchange only identical ones. */
export function groupOf(types: readonly string[]): Permutation[] {
  const all = range(3).flatMap((a) => range(3).flatMap((b) => (a === b ? [] : [[a, b, 3 - a - b]])));
  return all.filter((p) => p.every((site, i) => types[site] === types[i]));
}
