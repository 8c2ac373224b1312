import type { Backend, Batch, BatchOutcome } from '../backend.js';
import type { LoadGpu } from './adapter.js';
import { Device, GpuFull } from './device.js';

/** A device needs many thousand threads, so the units that wait are gathered into one call of their kernel. */
const BATCHES_WAITING = 128;
/** One computes while the other is packed or read back. */
const CALLS_AT_ONCE = 2;

interface Request {
  readonly batch: Batch;
  readonly signal: AbortSignal;
  resolve(outcome: BatchOutcome): void;
  reject(reason: unknown): void;
}

/** Runs the `gpu` forms of kernels. Other kernels go to `cpu`, and so does what the device fails to do. */
export class WebGpuBackend implements Backend {
  readonly name = 'webgpu';
  readonly concurrency = BATCHES_WAITING;
  readonly #load: LoadGpu;
  readonly #cpu: Backend;
  readonly #defer: (resume: () => void) => unknown;
  #device?: Promise<Device>;
  #waiting: Request[] = [];
  #calls = 0;

  constructor(load: LoadGpu, cpu: Backend, defer: (resume: () => void) => unknown) {
    this.#load = load;
    this.#cpu = cpu;
    this.#defer = defer;
  }

  /** Refuses if there is no adapter. A device that an earlier run lost is opened anew. */
  async prepare(): Promise<void> {
    const known = this.#device;
    const device = await known?.catch(() => undefined);
    if (this.#device === known && (!device || device.loss !== undefined)) this.#device = Device.open(this.#load);
    await this.#device;
  }

  execute(batch: Batch, signal: AbortSignal): Promise<BatchOutcome> {
    if (!batch.solver.kernels[batch.kernel].gpu) return this.#onCpu(batch, signal);
    return new Promise((resolve, reject) => {
      if (this.#waiting.push({ batch, signal, resolve, reject }) === 1) this.#defer(() => this.#start());
    });
  }

  async dispose(): Promise<void> {
    const device = this.#device;
    this.#device = undefined;
    (await device?.catch(() => undefined))?.close();
  }

  #start(): void {
    while (this.#calls < CALLS_AT_ONCE && this.#waiting.length > 0) {
      const alike = this.#waiting.filter(({ batch }) => batch.origin === this.#waiting[0].batch.origin);
      const requests = alike.slice(0, BATCHES_WAITING / CALLS_AT_ONCE);
      this.#waiting = this.#waiting.filter((request) => !requests.includes(request));
      this.#calls++;
      void this.#serve(requests).then(() => {
        this.#calls--;
        this.#defer(() => this.#start());
      });
    }
  }

  async #serve(requests: readonly Request[]): Promise<void> {
    const [{ batch, signal }] = requests;
    const inputs = requests.flatMap((request) => request.batch.inputs);
    try {
      const { outputs, seconds, ...notes } = await this.#run({ ...batch, inputs }, signal);
      let at = 0;
      for (const request of requests) {
        const { length } = request.batch.inputs;
        request.resolve({
          ...notes,
          outputs: outputs.slice(at, (at += length)),
          seconds: (seconds * length) / inputs.length,
        });
      }
    } catch (error) {
      for (const request of requests) request.reject(error);
    }
  }

  async #run(batch: Batch, signal: AbortSignal): Promise<BatchOutcome> {
    signal.throwIfAborted();
    const device = await (this.#device ??= Device.open(this.#load));
    const { inputs } = batch;
    const { name, largestBuffer } = device.description;
    const start = performance.now();
    try {
      const outputs = await batch.solver.kernels[batch.kernel].gpu?.(inputs as never[], {
        largestBuffer,
        run: (work) => device.run(work, signal),
      });
      if (outputs?.length !== inputs.length)
        throw new Error(`the gpu form of ${batch.kernel} must give one output for each input`);
      return { outputs, seconds: (performance.now() - start) / 1000, places: [`webgpu (${name})`] };
    } catch (error) {
      signal.throwIfAborted();
      const isFull = error instanceof GpuFull;
      if (!isFull && !(await device.isLost())) throw error;
      const pieces =
        isFull && inputs.length > 1 ? [inputs.slice(0, inputs.length >> 1), inputs.slice(inputs.length >> 1)] : [];
      const outcomes: BatchOutcome[] = [];
      for (const piece of pieces) outcomes.push(await this.#run({ ...batch, inputs: piece }, signal));
      if (outcomes.length > 0) return joined(outcomes);
      const cause = isFull ? error.message : `the device was lost (${device.loss})`;
      const onCpu = await Promise.all(inputs.map((input) => this.#onCpu({ ...batch, inputs: [input] }, signal)));
      return { ...joined(onCpu), warning: `WebGPU: ${cause}, so work on ${batch.kernel} moved to the CPU` };
    }
  }

  async #onCpu(batch: Batch, signal: AbortSignal): Promise<BatchOutcome> {
    return { ...(await this.#cpu.execute(batch, signal)), places: [this.#cpu.name] };
  }
}

function joined(outcomes: readonly BatchOutcome[]): BatchOutcome {
  return {
    outputs: outcomes.flatMap(({ outputs }) => outputs),
    seconds: outcomes.reduce((sum, { seconds }) => sum + seconds, 0),
    linearAlgebra: outcomes.find(({ linearAlgebra }) => linearAlgebra)?.linearAlgebra,
    places: [...new Set(outcomes.flatMap(({ places = [] }) => places))],
    warning: outcomes.find(({ warning }) => warning)?.warning,
  };
}
