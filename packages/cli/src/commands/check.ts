import { formatBytes } from '@spindrift/core';
import { engineOf } from '../engine.js';
import { openJob } from '../job.js';
import { warn } from '../messages.js';
import { duration } from '../progress.js';
import { withSolvers } from '../solvers.js';

export default async function check(path: string, options: { set?: string[] }): Promise<void> {
  const { job, directory, locate } = await openJob(path, options.set);
  const checked = withSolvers(job, (solvers) => engineOf(solvers).check(job, { directory }));
  const { estimate, warnings } = await checked.catch(locate);
  const time = estimate.seconds < 1 ? 'under a second' : `roughly ${duration(estimate.seconds)}`;
  console.log(`${job.solver} ${job.task}: the job is valid`);
  console.log(`  memory  about ${formatBytes(estimate.bytes)} for each thread`);
  console.log(
    `  work    about ${estimate.operations.toExponential(0).replace('+', '')} operations, ${time} on one core`,
  );
  warnings.forEach(warn);
}
