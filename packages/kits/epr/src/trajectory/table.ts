/** A text table with a frame in each row: a quaternion, Euler angles or a matrix, and perhaps dihedral angles. */
import { JobError, rotation, unitScale, type Variable } from '@spindrift/core';
import { quaternionMatrix } from './geometry.js';
import type { Recording } from './run.js';

/** How far a rotation may be from a proper one. Rounding to three digits stays well within it. */
const SLACK = 0.02;

interface Form {
  readonly columns: readonly string[];
  readonly areAngles?: boolean;
  /** The matrix by rows, or what is wrong. */
  frameOf(values: readonly number[]): number[] | string;
}

function fromQuaternion(values: readonly number[]): number[] | string {
  const norm = Math.hypot(...values);
  return Math.abs(norm - 1) > SLACK
    ? `its quaternion has the norm ${norm.toPrecision(3)}, far from 1`
    : quaternionMatrix(values);
}

/** Through the quaternion, so that rounded digits still give a rotation. Each row below is a multiple of it. */
function fromMatrix(values: readonly number[]): number[] | string {
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz] = values;
  const rows = [
    [1 + xx + yy + zz, zy - yz, xz - zx, yx - xy],
    [zy - yz, 1 + xx - yy - zz, xy + yx, xz + zx],
    [xz - zx, xy + yx, 1 - xx + yy - zz, yz + zy],
    [yx - xy, xz + zx, yz + zy, 1 - xx - yy + zz],
  ];
  const frame = quaternionMatrix(rows[rows.reduce((best, row, i) => (row[i] > rows[best][best] ? i : best), 0)]);
  return frame.every((value, at) => Math.abs(value - values[at]) <= SLACK)
    ? frame
    : 'its matrix is not a proper rotation';
}

const FORMS: readonly Form[] = [
  { columns: ['qw', 'qx', 'qy', 'qz'], frameOf: fromQuaternion },
  {
    columns: ['alpha', 'beta', 'gamma'],
    areAngles: true,
    frameOf: ([alpha, beta, gamma]) => rotation([alpha, beta, gamma]).flat(),
  },
  { columns: ['r11', 'r12', 'r13', 'r21', 'r22', 'r23', 'r31', 'r32', 'r33'], frameOf: fromMatrix },
];

export function tableRecording(file: string, variables: Readonly<Record<string, Variable>>): Recording {
  const refuse = (reason: string): never => {
    throw new JobError([], `${file}: ${reason}`);
  };
  const named = new Map(Object.entries(variables).map(([name, variable]) => [name.toLowerCase(), variable]));
  const column = (name: string, kind?: 'time' | 'angle'): Float64Array => {
    const { values, unit, labels } = named.get(name) as Variable;
    const gap = labels ? 0 : values.findIndex((value) => !Number.isFinite(value));
    if (gap >= 0) refuse(`frame ${gap} has no number for ${name}`);
    if (kind && (unit === '' || unit === '1'))
      refuse(`the column ${name} needs a unit, as in ${name}/${kind === 'time' ? 'ps' : 'deg'}`);
    const scale = kind ? unitScale(unit, kind) : 1;
    return values.map((value) => value * scale);
  };
  const form =
    FORMS.find(({ columns }) => columns.every((name) => named.has(name))) ??
    refuse('its header must name qw qx qy qz, or alpha/deg beta/deg gamma/deg, or r11 to r33, after time/ps');

  const columns = form.columns.map((name) => column(name, form.areAngles ? 'angle' : undefined));
  const angles: Float64Array[] = [];
  while (named.has(`chi${angles.length + 1}`)) angles.push(column(`chi${angles.length + 1}`, 'angle'));
  const count = columns[0].length;
  const [frames, dihedrals] = [new Float64Array(9 * count), new Float64Array(angles.length * count)];
  for (let row = 0; row < count; row++) {
    const frame = form.frameOf(columns.map((values) => values[row]));
    frames.set(typeof frame === 'string' ? refuse(`frame ${row}: ${frame}`) : frame, 9 * row);
    angles.forEach((values, k) => (dihedrals[row * angles.length + k] = values[row]));
  }
  return {
    times: named.has('time') ? column('time', 'time') : new Float64Array(0),
    frames,
    dihedrals,
    angleCount: angles.length,
  };
}
