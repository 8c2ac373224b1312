/** What the `gpu` form of a kernel sees. It describes its work; the backend owns the device, and cuts the work to fit. */

/** A storage buffer: with these contents, or so many zero bytes. */
export type GpuBuffer = ArrayBufferView | number;

/** One entry point over a range of threads. */
export interface GpuStage {
  /** Declared as `@compute @workgroup_size(WORKGROUP) fn name(@builtin(global_invocation_id) id: vec3u)`. */
  readonly entryPoint: string;
  readonly threads: number;
  /**
   * The steps of each thread's loop; 1 by default. A dispatch takes some threads through some of them, so that none
   * outlasts the device's patience. What a thread carries from step to step must therefore be kept in a buffer.
   */
  readonly steps?: number;
  /** A whole number that tells apart the stages of one entry point, as `span.argument`; 0 by default. */
  readonly argument?: number;
}

export interface GpuWork {
  /**
   * WGSL. It is compiled once for each different text, so numbers that change from job to job belong in a buffer.
   * The backend puts this in front of it:
   *
   *     const WORKGROUP = 64u;
   *     struct Span { firstThread: u32, endThread: u32, firstStep: u32, endStep: u32, argument: u32 }
   *     @group(1) @binding(0) var<uniform> span: Span;
   *
   * A thread's number is `span.firstThread + id.x`, and from `span.endThread` on it must return at once.
   */
  readonly source: string;
  /** At most eight. Number i is `@group(0) @binding(i) var<storage, read_write>`. */
  readonly buffers: readonly GpuBuffer[];
  /** Each begins when the one before has ended. */
  readonly stages: readonly GpuStage[];
  /** The numbers of the buffers to return. */
  readonly read: readonly number[];
}

export interface Gpu {
  /** The size that no buffer may pass. If one does, the backend calls the kernel again with fewer inputs. */
  readonly largestBuffer: number;
  run(this: void, work: GpuWork): Promise<ArrayBuffer[]>;
}
