import { alone, type LinearAlgebra } from '@spindrift/numerics';
import { BUILT_IN_PROPAGATORS, propagatorNamed } from './propagators/index.js';
import type { KernelContext, Solver } from './solver.js';

/** For a backend that calls kernels itself: one thread, no progress or checkpoint, and the built-in propagators with the plugins'. */
export function kernelContext(linearAlgebra: LinearAlgebra, plugins: readonly Solver[] = []): KernelContext {
  return {
    linearAlgebra,
    team: alone,
    progress: () => undefined,
    save: () => undefined,
    restore: () => undefined,
    propagator: (name) =>
      propagatorNamed(name, [...BUILT_IN_PROPAGATORS, ...plugins.flatMap(({ propagators = [] }) => propagators)]),
  };
}
