/** The stationary state, and the rotation of an octupole in it. */
import {
  BandedLu,
  SparseBuilder,
  sparseSum,
  withWorkspace,
  type SparseMatrix,
  type Workspace,
} from '@spindrift/numerics';
import { exact, type Reading, type Uncertain } from '../course.js';
import { diffusionOf, type Device, type Drive, type Octupole } from '../device/device.js';
import { scalesOf } from '../device/octupole.js';
import { dot, largest } from '../vectors.js';
import type { Family } from './expansion.js';
import { familyOf } from './family.js';
import { hermiteFamily } from './hermite.js';
import { errorOf, refine, type Accuracy, type Resolution } from './refine.js';

export interface SteadyUnit<D extends Device = Device> {
  readonly device: D;
  readonly drive: Drive;
  readonly accuracy: Accuracy;
  readonly frozen?: Resolution;
}

/** Solves L·y = b in all rows but the first, with y[0] = b[0]. */
export function inverseOf(generator: SparseMatrix, workspace: Workspace): (b: ArrayLike<number>) => Float64Array {
  const scale = 100 * generator.rows * largest(Array.from(generator.real, Math.abs));
  const corner = new SparseBuilder(generator.rows, generator.rows);
  corner.add(0, 0, 1);
  // So large an entry is always its own pivot.
  const matrix = sparseSum([
    [1, generator],
    [scale, corner.build()],
  ]);
  const factors = new BandedLu(matrix, 'real', workspace);
  factors.factorise(matrix);
  const y = workspace.float64(matrix.rows);
  return (b) => {
    y.set(b);
    y[0] *= scale;
    factors.solve(y);
    return y.slice();
  };
}

const normalised = (size: number): Float64Array => Float64Array.from({ length: size }, (_, i) => Number(i === 0));

/** Converges each number to `tolerance` times itself plus its `floor`. */
function converge(
  family: Family,
  { accuracy, frozen }: SteadyUnit,
  numbers: (resolution: Resolution) => number[],
  floor: (index: number, values: number[]) => number,
  noise: number,
) {
  const gap = (coarse: number[], fine: number[]): number =>
    largest(
      fine.map((value, i) => {
        const error = errorOf(coarse[i], value);
        return error <= accuracy.tolerance * Math.abs(value) + floor(i, fine) ? 0 : error;
      }),
    );
  const { coarse, fine, resolution } = refine(family, accuracy, { run: numbers, gap, noise }, frozen);
  return { values: fine.map((value, i): Uncertain => ({ value, error: errorOf(coarse[i], value) })), used: resolution };
}

const FLOOR = 1e-14;

export function equilibriumOf(unit: SteadyUnit & { readonly angles: readonly number[] }): {
  reading: Reading;
  density: Uncertain[];
  used?: Resolution;
} {
  const { device, drive, angles, accuracy } = unit;
  const family = familyOf(device, [drive]);
  const lowest = family.expansion(family.basis.map(() => 2));
  const closed = lowest.stationary(drive);
  if (closed) {
    const [survival, switched] = [closed.survival, closed.switched].map(exact);
    return {
      reading: { order: lowest.order(closed.state, drive).map(exact), survival, switched },
      density: angles.map(closed.density).map(exact),
    };
  }
  const numbers = ({ basis }: Resolution): number[] => {
    const expansion = family.expansion(basis);
    const state = withWorkspace((workspace) =>
      inverseOf(expansion.generator(drive), workspace)(normalised(expansion.half.length)),
    );
    return [
      0.5 + dot(expansion.half, state),
      ...expansion.order(state, drive),
      ...angles.map((angle) => expansion.density(state, angle)),
    ];
  };
  const floor = (i: number): number => (i === 0 ? 10 * FLOOR : accuracy.tolerance * (i < 4 ? 1 : 1e-3));
  const { values, used } = converge(family, unit, numbers, floor, 1e-6);
  const survival = { value: values[0].value, error: values[0].error + FLOOR };
  return {
    reading: { survival, switched: { ...survival, value: 1 - survival.value }, order: values.slice(1, 4) },
    density: values.slice(4),
    used,
  };
}

export interface Rotation {
  /** ⟨dφ/dt⟩ */
  readonly velocity: Uncertain;
  /** D_φ */
  readonly diffusion: Uncertain;
}

/** ω = ⟨W⟩ and D_φ = D0 + ∫W·y, where L·y = −(W − ω − 2D0·∂/∂φ)P and ∫y = 0. */
export function rotationOf(unit: SteadyUnit<Octupole>): { rotation: Rotation; used: Resolution } {
  const { device, drive } = unit;
  const family = hermiteFamily(device, [drive]);
  const D0 = diffusionOf(device);
  const numbers = ({ basis }: Resolution): number[] =>
    withWorkspace((workspace) => {
      const expansion = family.expansion(basis);
      const solve = inverseOf(expansion.generator(drive), workspace);
      const state = expansion.stationary(drive)?.state ?? solve(normalised(expansion.half.length));
      const flow = expansion.velocity(state, drive, 2 * D0);
      const y = solve(flow.map((value, i) => (i > 0 ? flow[0] * state[i] - value : 0)));
      return [drive.torque === 0 ? 0 : flow[0], D0 + expansion.velocity(y, drive)[0]];
    });
  const floor = FLOOR * scalesOf(device).velocity;
  const { values, used } = converge(family, unit, numbers, () => 10 * floor, 1e4 * floor);
  const [velocity, diffusion] = values.map(({ value, error }) => ({ value, error: error + floor }));
  return { rotation: { velocity, diffusion }, used };
}
