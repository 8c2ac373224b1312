import { JobError } from '@spindrift/core';
import type { LoadGpu } from './adapter.js';

/** Dawn crashes if its instance is collected before its devices, so the one instance is never let go. */
let instance: GPU | undefined;

export const dawnGpu: LoadGpu = async () => {
  const dawn = await import('webgpu').catch((error: NodeJS.ErrnoException) => {
    const isMissing = error.code === 'ERR_MODULE_NOT_FOUND';
    throw new JobError(
      [],
      isMissing
        ? 'WebGPU needs an optional package: npm install webgpu'
        : `the package webgpu does not load here: ${error.message}`,
    );
  });
  return (instance ??= dawn.create([]));
};
