import { JobError, type Solver } from '@spindrift/core';
import { readers } from '@spindrift/formats';
import { createEngine, type Engine, type EngineOptions } from '@spindrift/scheduler';

export type EngineFlags = Pick<EngineOptions, 'backend' | 'workers' | 'linearAlgebra' | 'redis' | 'gpu'>;

/** The environment keeps a password out of the list of processes. */
export function redisOf({ redis = process.env.SPINDRIFT_REDIS }: EngineFlags): string {
  if (!redis) throw new JobError([], 'the queue needs the address of Redis: give --redis, or set SPINDRIFT_REDIS');
  return redis;
}

/** The engine as every command has it. */
export function engineOf(plugins: readonly Solver[], flags: EngineFlags = {}): Engine {
  const { backend, workers, linearAlgebra, gpu } = flags;
  if (backend !== 'queue' && (gpu ?? flags.redis))
    throw new JobError(
      [],
      gpu ? '--gpu is for --backend queue; on this machine use --backend webgpu' : '--redis needs --backend queue',
    );
  const redis = backend === 'queue' ? redisOf(flags) : undefined;
  return createEngine({ plugins, readers, backend, workers, linearAlgebra, redis, gpu });
}
