/** `GPUBufferUsage` is a global only in browsers. */
const [MAP_READ, COPY_SRC, COPY_DST, UNIFORM, STORAGE] = [1, 4, 8, 64, 128];
const USAGES = { storage: STORAGE | COPY_SRC | COPY_DST, uniform: UNIFORM | COPY_DST, readBack: MAP_READ | COPY_DST };
const MOST_IDLE_BYTES = 256 * 2 ** 20;

/** Keeps buffers between batches, in sizes that are powers of two. */
export class BufferPool {
  readonly #device: GPUDevice;
  #idle: GPUBuffer[] = [];

  constructor(device: GPUDevice) {
    this.#device = device;
  }

  /** Its contents are arbitrary. */
  take(kind: keyof typeof USAGES, bytes: number): GPUBuffer {
    const size = Math.min(2 ** Math.ceil(Math.log2(Math.max(256, bytes))), this.#device.limits.maxBufferSize);
    const usage = USAGES[kind];
    const index = this.#idle.findIndex((buffer) => buffer.size === size && buffer.usage === usage);
    return index < 0 ? this.#device.createBuffer({ size, usage }) : this.#idle.splice(index, 1)[0];
  }

  give(buffers: readonly GPUBuffer[]): void {
    this.#idle.push(...buffers);
    for (let bytes = this.#idle.reduce((sum, { size }) => sum + size, 0); bytes > MOST_IDLE_BYTES;) {
      const oldest = this.#idle.shift() as GPUBuffer;
      bytes -= oldest.size;
      oldest.destroy();
    }
  }

  empty(): void {
    for (const buffer of this.#idle.splice(0)) buffer.destroy();
  }
}
