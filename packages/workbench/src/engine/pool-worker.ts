// One of the scheduler's threads. Its name lists the solvers that it serves.
import { serve } from '@spindrift/scheduler/worker';
import { loadSolvers } from './load.js';

// The first batch arrives while the solvers load.
const early: unknown[] = [];
const hold = ({ data }: MessageEvent): number => early.push(data);
addEventListener('message', hold);

loadSolvers(JSON.parse(self.name) as string[]).then((solvers) => {
  serve(solvers);
  removeEventListener('message', hold);
  for (const data of early) dispatchEvent(new MessageEvent('message', { data }));
}, reportError);
