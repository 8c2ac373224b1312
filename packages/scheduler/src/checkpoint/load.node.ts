/** Checkpoints are loaded on first use, so that other runs start no later for them. */
import type { OpenCheckpoint, StateFile } from './checkpoint.js';

export const openCheckpoint: OpenCheckpoint = async (...all) =>
  (await import('./folder.node.js')).openCheckpoint(...all);

export const loadStateFile = async (): Promise<(path: string) => StateFile> =>
  (await import('./state-file.node.js')).stateFile;
