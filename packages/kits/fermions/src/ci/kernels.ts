import { address, lazyKernels, splitKernels, type Workspace } from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/ci.js';
import type { CiSpace } from './strings.js';

export const kernels = lazyKernels<Exports>(bytes);
export const split = splitKernels<Exports>(bytes);

export function transposeIn(workspace: Workspace, matrix: Float64Array, rows: number): Float64Array {
  const result = workspace.float64(matrix.length);
  kernels().transpose(address(matrix), rows, matrix.length / rows, address(result));
  return result;
}

/** Whether turning all spins over leaves the vector as it is, as for a singlet. Then half the work is enough. */
export function isEven({ alpha, beta }: CiSpace, vector: Float64Array): boolean {
  return alpha === beta && kernels().isSymmetric(address(vector), alpha.count) === 1;
}

/** The arguments and the scratch space that the kernels of the αβ part share. */
export function mixedArguments({ orbitals, alpha, beta }: CiSpace, workspace: Workspace, seats: number) {
  const pairs = (orbitals * (orbitals + 1)) / 2;
  const [a, b] = [alpha, beta].map(({ links }) => address(workspace.int32(links)));
  return {
    pairs,
    strings: [alpha.count, beta.count, a, alpha.linkCount, b, beta.linkCount] as const,
    scratch: address(workspace.float64(seats * (beta.count + 2 * pairs) * 8 * Math.ceil(alpha.linkCount / 8))),
  };
}
