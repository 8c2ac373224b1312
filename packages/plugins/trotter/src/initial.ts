/** Initial states that are no products. */
import { below, defineKernel, JobError, type TaskContext } from '@spindrift/core';
import { readNpy } from '@spindrift/formats';
import { lowestEigenpairs, range, withWorkspace } from '@spindrift/numerics';
import type { Model } from '@spindrift/quench';
import { CpuMachine } from './cpu/machine.js';
import { boundsOf, hamiltonianOf } from './hamiltonian.js';
import type { Plan } from './plan.js';
import { indicesOf, spaceOf, type Space } from './space.js';

/** As shares of the size of H. */
const [RESIDUAL, LEAST_GAP] = [1e-13, 1e-10];
const KRYLOV_BASIS = 6;
/** The vectors that the search holds, with the copy that it returns. */
export const GROUND_VECTORS = KRYLOV_BASIS + 6;

export const groundState = defineKernel({
  cpu: (model: Model, { team }) =>
    withWorkspace((workspace) => {
      const { space, parts } = hamiltonianOf(model);
      const terms = parts.flatMap((part) => part.terms);
      const { lowest, highest } = boundsOf(terms);
      const size = Math.max(-lowest, highest);
      const start = { directions: model.spins.map(() => null), random: { seed: 1, stream: 0 } };
      const machine = new CpuMachine(space, false, start, team, workspace);
      const operator = machine.linearOperator(terms, workspace);
      const search = { count: 2, size, tolerance: RESIDUAL, capacity: space.dimension < 2 ** 18 ? 40 : KRYLOV_BASIS };
      const [ground, next] = lowestEigenpairs(operator, search, workspace);
      const gap = next.value - ground.value;
      if (!(gap > LEAST_GAP * size)) {
        throw new JobError(
          ['experiment', 'initial', 'groundOf'],
          'the ground state of these terms is degenerate; add a small term, such as a field, that picks one',
        );
      }
      return { amplitudes: ground.vector.slice(), error: ground.residual / gap };
    }),
});

function stateFromFile(file: string, bytes: Uint8Array, space: Space, order: 'little' | 'big'): Float64Array {
  const { shape, complex: isComplex, data } = readNpy(file, bytes);
  const length = shape.reduce((all, size) => all * size, 1);
  if (length !== space.dimension || shape.filter((size) => size > 1).length > 1) {
    throw new JobError(
      [],
      `${file} has the shape (${shape.join(', ')}), but a state of these ${space.sizes.length} spins is a vector of ${space.dimension} amplitudes`,
    );
  }
  const amplitudes = new Float64Array(2 * length);
  const places = order === 'big' ? indicesOf(space, range(space.sizes.length).reverse()) : undefined;
  for (let k = 0; k < length; k++) {
    const at = 2 * (places?.[k] ?? k);
    amplitudes[at] = data[isComplex ? 2 * k : k];
    if (isComplex) amplitudes[at + 1] = data[2 * k + 1];
  }
  return amplitudes;
}

export async function initialAmplitudes(
  { quench: { initial, model }, tolerance }: Plan,
  context: Pick<TaskContext, 'map' | 'readFile' | 'warn'>,
): Promise<Float64Array | undefined> {
  if (initial.kind === 'product') return undefined;
  if (initial.kind === 'ground') {
    const [{ amplitudes, error }] = await context.map(groundState, [{ ...model, parts: initial.parts }]);
    if (error > tolerance)
      context.warn(`the ground state of groundOf is nearly degenerate, and known only to ${error.toExponential(0)}`);
    return amplitudes;
  }
  const path = ['experiment', 'initial', 'file'];
  const { file, order } = initial;
  const amplitudes = await below(path, async () =>
    stateFromFile(file, await context.readFile(file), spaceOf(model.spins), order),
  );
  const norm = Math.sqrt(amplitudes.reduce((sum, part) => sum + part * part, 0));
  if (!(norm > 0 && norm < Infinity)) throw new JobError(path, `${file} is no state: its norm is ${norm}`);
  if (Math.abs(norm - 1) > 1e-4)
    context.warn(`${file} has the norm ${Number(norm.toPrecision(5))}, and was normalised`);
  for (let k = 0; k < amplitudes.length; k++) amplitudes[k] /= norm;
  return amplitudes;
}
