import { fork } from 'node:child_process';
import { ONE_THREAD } from './environment.js';
import { Unavailable, type Measurement, type Paths } from './suite.js';

/** Names a trial: ours for a workload, or that of one of its baselines. */
export interface TrialRequest {
  readonly solver: string;
  readonly workload: string;
  readonly baseline?: string;
  readonly paths: Paths;
}

export interface IsolatedMeasurement extends Measurement {
  readonly peakMegabytes: number;
}

export type TrialReply = IsolatedMeasurement | { readonly unavailable: string };

/** Measures in a fresh process, whose peak memory and compiled code are then the trial's own. */
export function measureIsolated(request: TrialRequest): Promise<IsolatedMeasurement> {
  return new Promise((resolve, reject) => {
    const child = fork(new URL('child.js', import.meta.url), [JSON.stringify(request)], {
      env: ONE_THREAD,
      serialization: 'advanced',
      stdio: ['ignore', process.stderr, process.stderr, 'ipc'],
    });
    let reply: TrialReply | undefined;
    child.on('message', (message: TrialReply) => (reply = message));
    child.on('error', reject);
    child.on('close', (status, signal) => {
      if (!reply || status !== 0) reject(new Error(`the measuring process ended with ${signal ?? `status ${status}`}`));
      else if ('unavailable' in reply) reject(new Unavailable(reply.unavailable));
      else resolve(reply);
    });
  });
}
