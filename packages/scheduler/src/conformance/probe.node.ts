// The process in which a job's memory is measured: how far one inline run raises the peak of resident memory.
import { existsSync, readFileSync } from 'node:fs';
import type { Solver } from '@spindrift/core';
import { createEngine } from '../index.node.js';
import type { ProbeRequest } from './memory.node.js';

/** On Linux, `maxRSS` starts at that of the parent process. */
function peakBytes(): number {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

async function measure({ modules, job, directory }: ProbeRequest): Promise<number> {
  const plugins = await Promise.all(modules.map(async (url) => ((await import(url)) as { default: Solver }).default));
  const engine = createEngine({ plugins, backend: 'inline', linearAlgebra: 'embedded' });
  await engine.check(job, { directory });
  globalThis.gc?.();
  const before = process.memoryUsage.rss();
  await engine.run(job, { directory });
  return peakBytes() - before;
}

process.once('message', (request: ProbeRequest) => {
  const reply = (outcome: unknown): unknown => process.send?.(outcome, () => process.exit());
  measure(request).then(reply, reply);
});
