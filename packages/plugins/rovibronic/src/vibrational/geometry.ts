/** Normal modes, J and K from two geometries with their Hessians, turned to meet Eckart's conditions. */
import { JobError } from '@spindrift/core';
import {
  total,
  embeddedLinearAlgebra as algebra,
  identityMatrix,
  realMatrix,
  type DenseMatrix,
} from '@spindrift/numerics';
import type { Modes } from './overlaps.js';

/** In cm⁻¹: the frequency of 1 hartree/bohr² on 1 u. */
const FREQUENCY = 5140.4871436;

export interface Surface {
  /** In Å, atom by atom. */
  readonly geometry: readonly (readonly number[])[];
  /** In hartree/bohr². */
  readonly hessian: readonly Float64Array[];
}

/** About the centre of mass, and times the root of each mass. */
function weighted({ geometry }: Surface, masses: Float64Array): Float64Array {
  const whole = total(masses);
  const centre = [0, 1, 2].map((axis) => geometry.reduce((sum, atom, i) => sum + masses[i] * atom[axis], 0) / whole);
  return Float64Array.from(
    geometry.flatMap((atom, i) => atom.map((own, axis) => Math.sqrt(masses[i]) * (own - centre[axis]))),
  );
}

/** The frequencies, rising, and the modes in columns. */
function normalModes(
  { hessian }: Surface,
  places: Float64Array,
  masses: Float64Array,
  key: string,
): [Float64Array, DenseMatrix] {
  const n = places.length;
  const rigid = realMatrix(n, 6);
  for (let at = 0; at < n; at++) {
    const [atom, axis] = [at - (at % 3), at % 3];
    rigid.data[6 * at + axis] = Math.sqrt(masses[atom / 3]);
    rigid.data[6 * at + 3 + ((axis + 1) % 3)] = places[atom + ((axis + 2) % 3)];
    rigid.data[6 * at + 3 + ((axis + 2) % 3)] = -places[atom + ((axis + 1) % 3)];
  }
  const { values, vectors } = algebra.eigenHermitian(algebra.multiply(rigid, rigid, { b: 'transpose' }));
  const d = values.filter((own) => own < 1e-8 * values[n - 1]).length;
  const internal = realMatrix(
    n,
    d,
    new Float64Array(n * d).map((_, at) => vectors.data[Math.floor(at / d) * n + (at % d)]),
  );
  const force = realMatrix(
    n,
    n,
    identityMatrix(n, false).data.map((_, at) => {
      const [i, j] = [Math.floor(at / n), at % n];
      return (hessian[i][j] + hessian[j][i]) / 2 / Math.sqrt(masses[Math.floor(i / 3)] * masses[Math.floor(j / 3)]);
    }),
  );
  const modes = algebra.eigenHermitian(
    algebra.multiply(internal, algebra.multiply(force, internal), { a: 'transpose' }),
  );
  if (!(modes.values[0] > 1e-10))
    throw new JobError(
      ['system', key, 'hessian'],
      'has a frequency that is zero or imaginary, so the geometry is no minimum',
    );
  return [modes.values.map((own) => FREQUENCY * Math.sqrt(own)), algebra.multiply(internal, modes.vectors)];
}

/** The rotation that lays `moved` best on `fixed`, by rows, from the quaternion of Horn (1987). */
function rotationOnto(fixed: Float64Array, moved: Float64Array): number[] {
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz] = algebra.multiply(
    realMatrix(fixed.length / 3, 3, moved),
    realMatrix(fixed.length / 3, 3, fixed),
    { a: 'transpose' },
  ).data;
  const rows = [
    [xx + yy + zz, yz - zy, zx - xz, xy - yx],
    [yz - zy, xx - yy - zz, xy + yx, zx + xz],
    [zx - xz, xy + yx, yy - xx - zz, yz + zy],
    [xy - yx, zx + xz, yz + zy, zz - xx - yy],
  ];
  const [w, x, y, z] = algebra
    .eigenHermitian(realMatrix(4, 4, Float64Array.from(rows.flat())))
    .vectors.data.filter((_, at) => at % 4 === 3);
  return [
    [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
    [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
    [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
  ].flat();
}

export function modesOf(masses: Float64Array, lower: Surface, upper: Surface): Modes {
  const n = 3 * masses.length;
  for (const [key, { geometry, hessian }] of Object.entries({ lower, upper })) {
    if (geometry.length !== masses.length || n < 6)
      throw new JobError(
        ['system', key, 'geometry'],
        `needs one place for each of the ${masses.length} atoms, which must be at least two`,
      );
    if (hessian.length !== n || hessian.some((row) => row.length !== n))
      throw new JobError(['system', key, 'hessian'], `must have ${n} rows of ${n} values`);
  }
  const [below, above] = [weighted(lower, masses), weighted(upper, masses)];
  const [[slow, from], [fast, to]] = [
    normalModes(lower, below, masses, 'lower'),
    normalModes(upper, above, masses, 'upper'),
  ];
  if (slow.length !== fast.length)
    throw new JobError(
      ['system', 'upper', 'geometry'],
      'is linear in one state and bent in the other, which harmonic modes cannot describe',
    );
  const turn = rotationOnto(above, below);
  const turned = ({ columns, data }: DenseMatrix): DenseMatrix =>
    realMatrix(
      n,
      columns,
      data.map((_, at) => {
        const axis = Math.floor(at / columns) % 3;
        return [0, 1, 2].reduce((sum, own) => sum + turn[3 * axis + own] * data[at + (own - axis) * columns], 0);
      }),
    );
  const shift = turned(realMatrix(n, 1, below)).data.map((own, i) => own - above[i]);
  return {
    lower: slow,
    upper: fast,
    duschinsky: algebra.multiply(to, turned(from), { a: 'transpose' }).data,
    displacement: algebra.multiply(to, realMatrix(n, 1, shift), { a: 'transpose' }).data,
  };
}
