// The process that `measureIsolated` starts.
import { existsSync, readFileSync } from 'node:fs';
import type { TrialReply, TrialRequest } from './isolate.js';
import { Unavailable } from './suite.js';
import { SUITES } from './suites/index.js';
import { bestTime } from './timing.js';

function peakMegabytes(): number {
  // On Linux maxRSS starts from the parent's size, and VmHWM does not.
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  const kibibytes = Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
  return (kibibytes * 1024) / 1e6;
}

async function measure(request: TrialRequest): Promise<TrialReply> {
  const suite = SUITES.find(({ solver }) => solver === request.solver);
  const workload = suite?.workloads.find(({ name }) => name === request.workload);
  const side = request.baseline ? workload?.baselines.find(({ name }) => name === request.baseline) : workload;
  if (!side || !('prepare' in side)) throw new Error(`There is no trial for ${JSON.stringify(request)}`);
  try {
    const trial = await side.prepare(request.paths);
    const measurement = { ...(await bestTime(trial)), peakMegabytes: peakMegabytes() };
    await trial.dispose?.();
    return measurement;
  } catch (error) {
    if (error instanceof Unavailable) return { unavailable: error.message };
    throw error;
  }
}

process.send?.(await measure(JSON.parse(process.argv[2]) as TrialRequest), () => process.disconnect());
