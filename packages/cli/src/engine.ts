import type { Solver } from '@spindrift/core';
import { readers } from '@spindrift/formats';
import { createEngine, type Engine, type EngineOptions } from '@spindrift/scheduler';

export type EngineFlags = Pick<EngineOptions, 'backend' | 'workers' | 'linearAlgebra'>;

/** The engine as every command has it. */
export function engineOf(plugins: readonly Solver[], { backend, workers, linearAlgebra }: EngineFlags = {}): Engine {
  return createEngine({ plugins, readers, backend, workers, linearAlgebra });
}
