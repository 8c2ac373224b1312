import { JobError } from '@spindrift/core';
import { readNexus1 } from './nexus-1.js';
import { readNexus2 } from './nexus-2.js';
import { readPsiBin } from './psi-bin.js';
import { readPsiMdu } from './psi-mdu.js';
import { Bytes, type MuonRun } from './run.js';

type Warn = (message: string) => void;
type Read = (file: Bytes, warn: Warn) => MuonRun | Promise<MuonRun>;

const BY_FIRST_BYTES: readonly (readonly [string, Read])[] = [
  ['1N', readPsiBin],
  ['M3', readPsiMdu],
  ['T4', readPsiMdu],
  ['T5', readPsiMdu],
  ['\x0e\x03\x13\x01', readNexus1],
  ['\x89HDF\r\n\x1a\n', readNexus2],
];

export function formatOf(bytes: Uint8Array): Read | undefined {
  // A text table may begin with the same two letters, but holds no zero byte.
  if (!bytes.subarray(0, 1024).includes(0)) return undefined;
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  return BY_FIRST_BYTES.find(([signature]) => start.startsWith(signature))?.[1];
}

/** Reads PSI `.bin` and `.mdu` and ISIS NeXus 1 and 2, told apart by their first bytes. Refusals lack the file's name. */
export async function readMuonRun(bytes: Uint8Array, warn: Warn): Promise<MuonRun> {
  const read = formatOf(bytes);
  if (!read) throw new JobError([], 'does not begin like a muon run: PSI .bin or .mdu, or ISIS NeXus 1 or 2');
  const run = await read(new Bytes(bytes), warn);
  if (!(run.binWidth > 0 && run.binWidth < 1)) throw new JobError([], `is damaged: its bin width is ${run.binWidth} s`);
  const { t0, firstGood, lastGood } = run;
  if (![...t0, ...firstGood, ...lastGood].every(Number.isInteger) || !Number.isFinite(run.origin ?? 0))
    throw new JobError([], 'is damaged: its time zero or its good bins are not numbers of bins');
  return { ...run, lastGood: lastGood.map((bin) => Math.min(bin, run.bins - 1)) };
}
