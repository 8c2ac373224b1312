import { fork } from 'node:child_process';
import { formatBytes, type Job } from '@spindrift/core';
import { demand, withEngine, type Subject } from './subject.node.js';

const FACTOR = 4;
/** Compiled code and uncollected garbage take about this much in any run, so less cannot be measured. */
const NOISE_BYTES = 40e6;

export interface ProbeRequest {
  readonly modules: readonly string[];
  readonly job: Job;
  readonly directory?: string;
}

/** In a process of its own, since memory that this one has already taken would hide the job's. */
function measure(request: ProbeRequest): Promise<number> {
  return new Promise((resolve, reject) => {
    const execArgv = ['--expose-gc', '--max-semi-space-size=1'];
    fork(new URL('./probe.node.js', import.meta.url), { execArgv, serialization: 'advanced' })
      .on('message', (reply) =>
        typeof reply === 'number' ? resolve(reply) : reject(new Error((reply as Error).message)),
      )
      .on('error', reject)
      .on('close', (status) => reject(new Error(`the measuring process ended with status ${status}`)))
      .send(request);
  });
}

export async function checkMemory(subject: Subject): Promise<void> {
  const { solver, others, job, directory } = subject;
  const { bytes } = (await withEngine(subject, {}, ({ check }) => check(job, { directory }))).estimate;
  const measured = await measure({ modules: [solver, ...others].map(({ module }) => module), job, directory });
  demand(
    measured <= FACTOR * bytes + NOISE_BYTES && bytes <= FACTOR * measured + NOISE_BYTES,
    `estimate() gives ${formatBytes(bytes)}, but the run took ${formatBytes(measured)}: not within a factor of ${FACTOR}`,
  );
}
