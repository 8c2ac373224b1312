import { JobError } from '@spindrift/core';
import type { File, ready } from 'h5wasm';

type Library = Awaited<typeof ready>;

/** Loads h5wasm on first use. The disk is its own, in memory. `purpose` names what needs it, for the refusal. */
export async function loadHdf5(purpose: string): Promise<{ File: typeof File; disk: Library['FS']; library: Library }> {
  const { default: h5wasm } = await import('h5wasm').catch(() => {
    throw new JobError([], `${purpose} needs an optional package: npm install h5wasm`);
  });
  const library = await h5wasm.ready;
  return { File: h5wasm.File, disk: library.FS, library };
}
