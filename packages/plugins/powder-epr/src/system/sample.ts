/** How the molecules lie in the spectrometer. */
import {
  applied,
  constants,
  cross,
  dot,
  JobError,
  quoted,
  rotation,
  tensorOf,
  transposed,
  vectorOf,
} from '@spindrift/core';
import type { JobPath, Tensor, Vector } from '@spindrift/core';
import { gaussLegendre, orientationGrid, type GridSpec } from '@spindrift/numerics';
import type { Probe, View, WeightedView } from '../model.js';
import type { SampleKeys } from '../schema.js';
import { MHZ } from '../units.js';

export function normalised(vector: Vector, path: JobPath = []): Vector {
  const length = Math.sqrt(dot(vector, vector));
  if (length === 0) throw new JobError(path, 'is a direction, and cannot be zero');
  return vectorOf((i) => vector[i] / length);
}

/** Some view with this direction of the field. */
export function viewAlong(field: Vector): View {
  const y = normalised(cross(field, Math.abs(field[0]) < 0.6 ? [1, 0, 0] : [0, 1, 0]));
  return [cross(y, field), y, field];
}

export function gridViews(spec: GridSpec): WeightedView[] {
  const { directions, weights } = orientationGrid(spec);
  return Array.from(weights, (weight, i) => ({
    view: viewAlong(vectorOf((axis) => directions[3 * i + axis])),
    weight,
    part: 0,
  }));
}

/** The right-handed rotation about a unit vector. */
export function turn(axis: Vector, angle: number): Tensor {
  const skew = [
    [0, -axis[2], axis[1]],
    [axis[2], 0, -axis[0]],
    [-axis[1], axis[0], 0],
  ];
  return tensorOf(
    (i, j) =>
      Math.cos(angle) * Number(i === j) + Math.sin(angle) * skew[i][j] + (1 - Math.cos(angle)) * axis[i] * axis[j],
  );
}

const times = (a: Tensor, b: Tensor): Tensor =>
  tensorOf((i, j) => a[i][0] * b[0][j] + a[i][1] * b[1][j] + a[i][2] * b[2][j]);

/** Each Laue class: its last space group, the orders of its axes along z, x and [111], and its point groups. */
const LAUE: readonly (readonly [number, Vector, string])[] = [
  [2, [1, 1, 1], 'C1 Ci S2'],
  [15, [2, 1, 1], 'C2 Cs C1h C2h'],
  [74, [2, 2, 1], 'D2 C2v D2h'],
  [88, [4, 1, 1], 'C4 S4 C4h'],
  [142, [4, 2, 1], 'D4 C4v D2d D4h'],
  [148, [3, 1, 1], 'C3 S6 C3i'],
  [167, [3, 2, 1], 'D3 C3v D3d'],
  [176, [6, 1, 1], 'C6 C3h C6h'],
  [194, [6, 2, 1], 'D6 C6v D3h D6h'],
  [206, [2, 2, 3], 'T Th'],
  [230, [4, 2, 3], 'O Td Oh'],
];

function siteRotations(group: string | number): Tensor[] {
  const found = LAUE.find(([last, , names]) =>
    typeof group === 'number' ? group >= 1 && group <= last : names.split(' ').includes(group),
  );
  if (!found)
    throw new JobError(
      ['experiment', 'crystalSymmetry'],
      `${quoted(group)} is neither a space-group number from 1 to 230 nor one of ${LAUE.map(([, , names]) => names).join(' ')}`,
    );
  const axes: Vector[] = [[0, 0, 1], [1, 0, 0], normalised([1, 1, 1])];
  return found[1].reduce(
    (all, order, k) =>
      Array.from({ length: order }, (_, i) =>
        all.map((each) => times(turn(axes[k], (2 * Math.PI * i) / order), each)),
      ).flat(),
    [rotation([0, 0, 0])],
  );
}

export interface CrystalView {
  readonly view: View;
  readonly angle: number;
  readonly orientation: number;
  readonly site: number;
}

const MOST_VIEWS = 200_000;

/** By angle, orientation and site. */
export function crystalViews(keys: SampleKeys): CrystalView[] {
  const { orientations = [[0, 0, 0]], rotation: turning } = keys;
  const sites = siteRotations(keys.crystalSymmetry).map((site) =>
    transposed(times(site, rotation(keys.molecularFrame))),
  );
  if ((turning?.angle.length ?? 1) * orientations.length * sites.length > MOST_VIEWS)
    throw new JobError(['experiment'], `angles × orientations × sites may be at most ${MOST_VIEWS}`);
  const axis = normalised(turning?.axis ?? [0, 0, 1], ['experiment', 'rotation', 'axis']);
  return Array.from(turning?.angle ?? [0]).flatMap((by, angle) =>
    orientations.flatMap((frame, orientation) => {
      const [x, y, z] = transposed(times(rotation(frame), turn(axis, -by)));
      return sites.map((into, site): CrystalView => ({
        view: [applied(into, x), applied(into, y), applied(into, z)],
        angle,
        orientation,
        site,
      }));
    }),
  );
}

export function probeOf(keys: SampleKeys): Probe {
  const { sample, mode, temperature, ordering, photoselection } = keys;
  for (const key of ['orientations', 'rotation'] as const)
    if (keys[key] && sample !== 'crystal')
      throw new JobError(['experiment', key], `needs sample: crystal, not a ${sample}`);
  if (ordering !== 0 && sample !== 'powder') throw new JobError(['experiment', 'ordering'], 'needs sample: powder');
  if (photoselection && sample === 'solution')
    throw new JobError(['experiment', 'photoselection'], 'needs a powder or a crystal');
  siteRotations(keys.crystalSymmetry);
  const { nodes, weights } = gaussLegendre(ordering === 0 ? 1 : 100);
  return {
    mode,
    isCrystal: sample === 'crystal',
    thermalEnergy: temperature && (constants.boltzmann * temperature) / (constants.hbar * MHZ),
    ordering,
    orderingMean: nodes.reduce((sum, z, i) => sum + (weights[i] / 2) * Math.exp(ordering * (1.5 * z * z - 0.5)), 0),
    photoselection: photoselection && {
      moment: normalised(photoselection.moment, ['experiment', 'photoselection', 'moment']),
      polarization: normalised(photoselection.polarization, ['experiment', 'photoselection', 'polarization']),
    },
  };
}
