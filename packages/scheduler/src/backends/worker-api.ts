/** What a worker thread offers, on any platform. */
import { Registry, type Solver } from '@spindrift/core';
import type { LinearAlgebra } from '@spindrift/numerics';
import { transfer } from 'comlink';
import { evaluate, failureOf, type Evaluation, type Failure, type Outcome } from '../evaluation/evaluation.js';
import type { LinearAlgebraChoice } from '../linear-algebra.js';
import type { Platform } from '../platform.js';
import type { Scope } from '../resources.js';
import { Runner } from '../runner.js';
import type { BatchOutcome } from './backend.js';
import { inlineBackend } from './inline.js';
import { runBatch } from './run-batch.js';
import { assist, Leader, type Call } from './team.js';

const MILLISECONDS_BETWEEN_NOTICES = 50;

export type PluginAddress = Pick<Solver, 'name' | 'module'>;

interface KernelRequest {
  readonly plugin: PluginAddress;
  readonly kernel: string;
  readonly inputs: readonly unknown[];
  readonly providers: readonly PluginAddress[];
  readonly stateFiles?: readonly string[];
  /** The threads of the pool. */
  readonly seats: number;
}

interface JobRequest {
  readonly plugins: readonly PluginAddress[];
  readonly evaluations: readonly Evaluation[];
  readonly memoryBytes: number;
}

export type WorkerRequest = KernelRequest | JobRequest;

/** What a thread tells its pool in the middle of a unit. */
export type Notice =
  { readonly notice: 'progress'; readonly fraction: number } | { readonly notice: 'call'; readonly call: Call };

export interface WorkerApi {
  assist(call: Call, seat: number): Promise<void>;
  /** A `JobError` would lose its class and its path between threads, so it travels as data. */
  execute(request: WorkerRequest, linearAlgebra: LinearAlgebraChoice): Promise<BatchOutcome | Failure>;
}

export function workerApi(
  provider: (choice: LinearAlgebraChoice) => LinearAlgebra,
  load: (address: PluginAddress) => Solver | Promise<Solver>,
  tell: (notice: Notice) => void,
  loadStateFile?: Platform['loadStateFile'],
): WorkerApi {
  const runners = new Map<string, Runner>();
  // Cancelling ends the whole thread.
  const { signal } = new AbortController();

  async function runnerFor({ plugins, memoryBytes }: JobRequest, choice: LinearAlgebraChoice): Promise<Runner> {
    const key = [choice, memoryBytes, ...plugins.map(({ name }) => name)].join(' ');
    let runner = runners.get(key);
    if (!runner) {
      const registry = new Registry({ plugins: await Promise.all(plugins.map(async (plugin) => await load(plugin))) });
      const linearAlgebra = (): LinearAlgebra => provider(choice);
      const inline = inlineBackend(registry, linearAlgebra);
      runner = new Runner({
        registry,
        memoryBytes,
        linearAlgebra,
        inline,
        concurrency: 1,
        placement: () => () => inline,
      });
      runners.set(key, runner);
    }
    return runner;
  }

  async function runJobs(runner: Runner, evaluations: readonly Evaluation[]): Promise<BatchOutcome> {
    const start = performance.now();
    let needsEngine = false;
    const decline = (): Promise<never> => {
      needsEngine = true;
      return Promise.reject(new Error('only the engine has files and other solvers'));
    };
    const scope: Scope = { signal, readFile: decline, run: decline, emit: () => undefined };
    const outputs: Outcome[] = [];
    let linearAlgebra: string | undefined;
    for (const evaluation of evaluations) {
      const evaluated = await evaluate(runner, evaluation, scope, runner.resources.placement(0, 'units'));
      if (needsEngine) break;
      outputs.push(evaluated.outcome);
      linearAlgebra ??= evaluated.linearAlgebra;
    }
    return { outputs, linearAlgebra, seconds: (performance.now() - start) / 1000 };
  }

  async function runUnits(request: KernelRequest, choice: LinearAlgebraChoice): Promise<BatchOutcome> {
    const [solver, ...providers] = await Promise.all(
      [request.plugin, ...request.providers].map(async (plugin) => await load(plugin)),
    );
    let toldAt = performance.now();
    const onProgress = (fraction: number): void => {
      if (performance.now() - toldAt < MILLISECONDS_BETWEEN_NOTICES) return;
      toldAt = performance.now();
      tell({ notice: 'progress', fraction });
    };
    const team = new Leader(request.seats, (call) => tell({ notice: 'call', call }));
    const stateFile = request.stateFiles && (await loadStateFile?.());
    return runBatch({ ...request, solver, providers, onProgress }, () => provider(choice), { team }, stateFile);
  }

  return {
    assist: (call, seat) => Promise.resolve(assist(call, seat)),
    async execute(request, choice) {
      try {
        const outcome =
          'kernel' in request
            ? await runUnits(request, choice)
            : await runJobs(await runnerFor(request, choice), request.evaluations);
        // A task may keep what it has frozen, so of a job only the variables move.
        const owned = 'kernel' in request ? outcome.outputs : (outcome.outputs as Outcome[]).map(variablesOf);
        return transfer(outcome, [...largeBuffers(owned, 3, new Set())]);
      } catch (error) {
        const failure = failureOf(error);
        if (!failure.path) throw error;
        return failure;
      }
    },
  };
}

function variablesOf(outcome: Outcome): unknown {
  return 'variables' in outcome && outcome.variables;
}

/** Small buffers are quicker to copy than to transfer, and a part of a buffer may belong to something that stays. */
function largeBuffers(value: unknown, depth: number, found: Set<ArrayBuffer>): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    const { buffer, byteLength } = value;
    if (buffer instanceof ArrayBuffer && byteLength >= 65536 && byteLength === buffer.byteLength) found.add(buffer);
  } else if (typeof value === 'object' && value !== null && depth > 0) {
    for (const part of Object.values(value)) largeBuffers(part, depth - 1, found);
  }
  return found;
}
