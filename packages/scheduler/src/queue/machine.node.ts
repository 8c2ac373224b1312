/** What a worker has to compute with, and what it therefore takes. */
import type { Solver } from '@spindrift/core';
import type { BatchOutcome, OwnBackend } from '../backends/backend.js';
import { WebGpuBackend } from '../backends/webgpu/backend.js';
import { WorkerPool } from '../backends/worker-pool.js';
import type { EngineOptions } from '../engine.js';
import type { Evaluation } from '../evaluation/evaluation.js';
import { Gate } from '../gate.js';
import { VERSION } from '../generated/version.js';
import { NODE } from '../platform.node.js';
import type { Needs, Request } from './messages.js';

export interface MachineOptions extends Pick<EngineOptions, 'plugins' | 'workers' | 'memoryBytes' | 'gpu'> {
  /** The only provider that it offers. By default it offers both, if it has LAPACK. */
  readonly linearAlgebra?: EngineOptions['linearAlgebra'];
}

export class Machine {
  readonly #options: MachineOptions;
  readonly #pool: WorkerPool;
  readonly #gpu?: WebGpuBackend;
  readonly #memoryBytes: number;
  readonly #memory = new Gate(() => this.#memoryBytes);

  constructor(options: MachineOptions) {
    const { workers = NODE.cores, memoryBytes = NODE.memoryBytes, linearAlgebra, gpu } = options;
    if (linearAlgebra === 'lapack') NODE.linearAlgebra('lapack');
    this.#options = options;
    this.#memoryBytes = memoryBytes;
    this.#pool = new WorkerPool(workers, NODE.startThread, 'embedded');
    if (gpu) this.#gpu = new WebGpuBackend(NODE.loadGpu, this.#pool, NODE.defer);
  }

  /** The batches that it runs at once. */
  get slots(): number {
    return (this.#gpu ?? this.#pool).concurrency;
  }

  async prepare(): Promise<void> {
    await this.#gpu?.prepare();
  }

  /** Why it cannot give the numbers that these needs ask for, after the words "one that is there". */
  refusalOf({ version, plugins, linearAlgebra, isOnGpu }: Needs): string | undefined {
    if (version !== VERSION) return `has Spindrift ${VERSION}, not ${version}`;
    for (const plugin of plugins) {
      const own = this.#plugin(plugin.name);
      if (own?.version !== plugin.version)
        return own ? `has ${own.name} ${own.version}, not ${plugin.version}` : `lacks the plugin ${plugin.name}`;
    }
    if (isOnGpu !== Boolean(this.#gpu))
      return isOnGpu ? 'was started without --gpu' : 'takes only runs with --gpu, in single precision';
    const { linearAlgebra: offered = 'auto' } = this.#options;
    const isOffered =
      offered === 'auto'
        ? linearAlgebra === 'embedded' || NODE.linearAlgebra('auto').name === 'lapack'
        : offered === linearAlgebra;
    return isOffered ? undefined : `does not offer the linear algebra "${linearAlgebra}"`;
  }

  /** Only for needs that it does not refuse. The queue names plugins and kernels, and never brings code. */
  run(
    { plugins: names, linearAlgebra }: Needs,
    { kernel, bytes }: Request,
    inputs: unknown[],
    origin: object,
    signal: AbortSignal,
  ): Promise<BatchOutcome> {
    const plugins = names.map(({ name }) => this.#plugin(name) as Solver);
    const [solver] = plugins;
    if (kernel !== undefined && !Object.hasOwn(solver.kernels, kernel))
      throw new Error(`${solver.name} has no kernel ${kernel}`);
    const backend: OwnBackend = this.#gpu ?? this.#pool;
    return this.#memory.pass(bytes, () =>
      kernel === undefined
        ? this.#pool.evaluate(
            { plugins, evaluations: inputs as Evaluation[], memoryBytes: this.#memoryBytes, linearAlgebra },
            signal,
          )
        : backend.execute({ solver, providers: plugins, kernel, inputs, origin, linearAlgebra }, signal),
    );
  }

  async dispose(): Promise<void> {
    await Promise.all([this.#pool.dispose(), this.#gpu?.dispose()]);
  }

  #plugin(name: string): Solver | undefined {
    return this.#options.plugins.find((plugin) => plugin.name === name);
  }
}
