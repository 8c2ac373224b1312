/// <reference types="@webgpu/types" preserve="true" />
import { JobError } from '@spindrift/core';

/** Gives the entry to WebGPU, or refuses with the reason why there is none. */
export type LoadGpu = () => Promise<GPU>;

export interface GpuDescription {
  readonly name: string;
  /** A software adapter runs shaders on the CPU, far more slowly than the `workers` backend. */
  readonly isSoftware: boolean;
  readonly largestBuffer: number;
}

export async function findAdapter(load: LoadGpu): Promise<{ gpu: GPU; adapter: GPUAdapter }> {
  const gpu = await load();
  const adapter = await gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (adapter) return { gpu, adapter };
  throw new JobError(
    [],
    'there is no WebGPU adapter on this machine; install a graphics driver, or use the workers backend',
  );
}

export function describeAdapter({ info, limits }: GPUAdapter): GpuDescription {
  const name =
    [info.vendor, info.device || info.architecture].filter(Boolean).join(' ') || info.description || 'unnamed';
  return {
    name,
    isSoftware: info.isFallbackAdapter || /swiftshader|llvmpipe/i.test(`${name} ${info.architecture}`),
    largestBuffer: Math.min(limits.maxBufferSize, limits.maxStorageBufferBindingSize),
  };
}

export const browserGpu: LoadGpu = () =>
  globalThis.navigator?.gpu
    ? Promise.resolve(navigator.gpu)
    : Promise.reject(new JobError([], 'this browser offers no WebGPU, which needs a page from https or localhost'));
