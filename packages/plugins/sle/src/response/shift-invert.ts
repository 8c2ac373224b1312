/**
 * With K factorised at a complex field B_c and Z = dH^×/dB, f(B) = z·⟨b|(K⁻¹Z + z)⁻¹K⁻¹|b⟩ for z = 1/i(B − B_c). One
 * Krylov run gives the whole sweep, however strong the couplings.
 */
import type { Detection } from '@spindrift/epr';
import {
  blockTridiagonalInverse,
  complex,
  forEachKroneckerEntry,
  KroneckerOperator,
  PencilLanczos,
} from '@spindrift/numerics';
import type { LinearAlgebra, LinearOperator, Workspace } from '@spindrift/numerics';
import type { Liouvillian } from '../liouvillian.js';
import type { Model } from '../model.js';
import { rankOf } from '../orientation/body-function.js';
import { fractionOf, projectionOf, type Solution } from './approximant.js';

/** Beyond these sizes of the dense factors, Lanczos runs at many nodes take over. */
const LARGEST_BLOCK = 1500;
export const MOST_FACTOR_BYTES = 5e8;

/** The imaginary part of B_c. */
export function poleOffset({ from, to }: Detection): number {
  return -(to - from) / 16;
}

/** Its shifts are z, and its values f/z. Nothing, if the factors would be too large. */
export function invertedResponse(
  model: Model,
  liouvillian: Liouvillian,
  arnoldi: boolean,
  linearAlgebra: LinearAlgebra,
  workspace: Workspace,
): Solution | undefined {
  const all = liouvillian.subspace(0, Infinity);
  // No term changes L by more than its rank.
  const band = Math.max(1, ...model.factors.map(rankOf));
  const levels = liouvillian.ranks(all).map((L) => Math.ceil(L / band));
  const sizes: number[] = [];
  for (const level of levels) sizes[level] = (sizes[level] ?? 0) + 1;
  if (
    sizes.some((size) => size > LARGEST_BLOCK) ||
    sizes.reduce((sum, size) => sum + 16 * size * size, 0) > MOST_FACTOR_BYTES
  )
    return undefined;

  const [generator, zeeman] = [liouvillian.generator(all, all), liouvillian.zeeman(all)];
  const inverse = blockTridiagonalInverse(
    levels,
    (visit) => {
      forEachKroneckerEntry(generator, complex(0, 1), visit);
      forEachKroneckerEntry(zeeman, complex(-poleOffset(model.detection)), visit);
    },
    linearAlgebra,
    workspace,
  );
  const dimension = levels.length;
  const [compiled, one] = [new KroneckerOperator(zeeman, workspace), complex(1)];
  const slope: LinearOperator = { dimension, apply: (x, y) => compiled.apply(x, y, one) };
  const start = workspace.float64(liouvillian.start(all));
  if (!arnoldi && liouvillian.isSymmetric([generator, zeeman], start))
    return { approximant: fractionOf(new PencilLanczos(inverse, slope, start, workspace), workspace), dimension };
  const [right, between] = [workspace.float64(start.length), workspace.float64(start.length)];
  inverse.apply(start, right);
  const apply = (x: Float64Array, y: Float64Array): void => {
    slope.apply(x, between);
    inverse.apply(between, y);
  };
  return { approximant: projectionOf({ dimension, apply }, start, right, workspace), dimension };
}
