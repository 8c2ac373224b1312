import type { GpuStage, GpuWork } from '@spindrift/core';
import { describeAdapter, findAdapter, type GpuDescription, type LoadGpu } from './adapter.js';
import { BufferPool } from './buffer-pool.js';
import { programCache, WORKGROUP, type Entry, type Program } from './programs.js';

/** Systems reset a device after about two seconds in one dispatch, and a display stutters long before. */
const DISPATCH_SECONDS = 0.08;
const MAP_READ = 1;

/** The work needs more memory than the device has. Less of it may fit. */
export class GpuFull extends Error {}

const padded = (bytes: number): number => Math.max(16, 16 * Math.ceil(bytes / 16));

export class Device {
  readonly description: GpuDescription;
  /** Why the device has gone, once it has. */
  loss: string | undefined;
  readonly #device: GPUDevice;
  readonly #pool: BufferPool;
  readonly #programOf: (work: GpuWork) => Promise<Program>;
  /** Dispatches of different runs take turns, so that each can be timed. */
  #turn: Promise<unknown> = Promise.resolve();

  private constructor(device: GPUDevice, description: GpuDescription) {
    this.description = description;
    this.#device = device;
    this.#pool = new BufferPool(device);
    this.#programOf = programCache(device);
    void device.lost.then(({ message, reason }) => (this.loss = message || reason));
  }

  static async open(load: LoadGpu): Promise<Device> {
    const { adapter } = await findAdapter(load);
    const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
    const description = describeAdapter(adapter);
    const device = await adapter.requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } });
    const largestBuffer = Math.min(device.limits.maxBufferSize, device.limits.maxStorageBufferBindingSize);
    return new Device(device, { ...description, largestBuffer });
  }

  /** While one run waits for its read-back, another's dispatches go on. */
  async run(work: GpuWork, signal: AbortSignal): Promise<ArrayBuffer[]> {
    const device = this.#device;
    const lengths = work.buffers.map((buffer) => (typeof buffer === 'number' ? buffer : buffer.byteLength));
    const sizes = lengths.map(padded);
    if (sizes.some((size) => size > this.description.largestBuffer))
      throw new GpuFull('a buffer is larger than the device allows');
    const { layouts, entries } = await this.#programOf(work);

    const taken: GPUBuffer[] = [];
    const take = (...request: Parameters<BufferPool['take']>): GPUBuffer =>
      taken[taken.push(this.#pool.take(...request)) - 1];
    try {
      const [storage, span, readBack] = await this.#checked(
        () =>
          [
            sizes.map((size) => take('storage', size)),
            take('uniform', 32),
            work.read.map((i) => take('readBack', sizes[i])),
          ] as const,
      );
      const groups = await this.#checked(() => {
        this.#submit((encoder) => storage.forEach((buffer, i) => encoder.clearBuffer(buffer, 0, sizes[i])));
        work.buffers.forEach(
          (data, i) =>
            typeof data !== 'number' && device.queue.writeBuffer(storage[i], 0, data as GPUAllowSharedBufferSource),
        );
        const bindings = [storage.map((buffer, i) => ({ buffer, size: sizes[i] })), [{ buffer: span }]];
        return bindings.map((resources, group) =>
          device.createBindGroup({
            layout: layouts[group],
            entries: resources.map((resource, binding) => ({ binding, resource })),
          }),
        );
      });
      for (const stage of work.stages)
        await this.#stage(stage, entries.get(stage.entryPoint) as Entry, groups, span, signal);

      this.#submit((encoder) =>
        work.read.forEach((i, k) => encoder.copyBufferToBuffer(storage[i], 0, readBack[k], 0, sizes[i])),
      );
      await Promise.all(readBack.map((buffer, k) => buffer.mapAsync(MAP_READ, 0, sizes[work.read[k]])));
      const contents = work.read.map((i, k) => readBack[k].getMappedRange(0, sizes[i]).slice(0, lengths[i]));
      for (const buffer of readBack) buffer.unmap();
      this.#pool.give(taken);
      return contents;
    } catch (error) {
      for (const buffer of taken) buffer.destroy();
      if (error instanceof GpuFull) this.#pool.empty();
      throw error;
    }
  }

  /** Whether the device is lost. A failed call may come before the news of that. */
  async isLost(): Promise<boolean> {
    await this.#device.queue.onSubmittedWorkDone().catch(() => undefined);
    return this.loss !== undefined;
  }

  close(): void {
    this.#device.destroy();
  }

  /** Takes as many threads at once as the device allows, for as many steps as fit in the time of a dispatch. */
  async #stage(
    { threads, steps = 1, argument = 0 }: GpuStage,
    entry: Entry,
    groups: readonly GPUBindGroup[],
    span: GPUBuffer,
    signal: AbortSignal,
  ): Promise<void> {
    const mostThreads = WORKGROUP * this.#device.limits.maxComputeWorkgroupsPerDimension;
    for (let first = 0, end = 0; first < threads; first = end) {
      end = Math.min(threads, first + Math.min(mostThreads, WORKGROUP * Math.ceil(entry.work / WORKGROUP)));
      for (let step = 0, endStep = 0; step < steps; step = endStep) {
        endStep = Math.min(steps, step + Math.max(1, Math.floor(entry.work / (end - first))));
        const dispatch = async (): Promise<void> => {
          signal.throwIfAborted();
          const start = performance.now();
          await this.#checked(() => {
            this.#device.queue.writeBuffer(span, 0, Uint32Array.of(first, end, step, endStep, argument));
            this.#submit((encoder) => {
              const pass = encoder.beginComputePass();
              pass.setPipeline(entry.pipeline);
              groups.forEach((group, index) => pass.setBindGroup(index, group));
              pass.dispatchWorkgroups(Math.ceil((end - first) / WORKGROUP));
              pass.end();
            });
          });
          await this.#device.queue.onSubmittedWorkDone();
          const [done, share] = [
            (end - first) * (endStep - step),
            (performance.now() - start) / 1000 / DISPATCH_SECONDS,
          ];
          // A short dispatch shows only the latency, so it may raise the estimate but not lower it.
          entry.work =
            share > 1 ? Math.max(WORKGROUP, done / share) : Math.max(entry.work, done * Math.min(4, 1 / share));
        };
        const turn = this.#turn.then(dispatch);
        this.#turn = turn.catch(() => undefined);
        await turn;
      }
    }
  }

  #submit(record: (encoder: GPUCommandEncoder) => void): void {
    const encoder = this.#device.createCommandEncoder();
    record(encoder);
    this.#device.queue.submit([encoder.finish()]);
  }

  /** WebGPU reports errors only when asked, and would otherwise go on to return zeros. */
  async #checked<T>(calls: () => T): Promise<T> {
    const device = this.#device;
    if (this.loss !== undefined) throw new Error(this.loss);
    device.pushErrorScope('validation');
    device.pushErrorScope('out-of-memory');
    let result: T;
    let errors: Promise<(GPUError | null)[]>;
    try {
      result = calls();
    } finally {
      errors = Promise.all([device.popErrorScope(), device.popErrorScope()]);
    }
    const [full, invalid] = await errors;
    if (full) throw new GpuFull('the device is out of memory');
    if (invalid) throw new Error(`the device refused a call: ${invalid.message}`);
    return result;
  }
}
