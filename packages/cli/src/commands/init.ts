import { commentedJob } from '@spindrift/formats';
import { engineOf } from '../engine.js';
import { solverNamed, tasksOf } from '../solvers.js';

export default async function init(name: string, taskName: string | undefined): Promise<void> {
  const solver = await solverNamed(name);
  const [[key, { summary, example }]] = tasksOf(solver, taskName);
  const body = await commentedJob(example as Record<string, unknown>, engineOf([solver]).schema(name, key));
  const head = [
    `# ${summary}`,
    `# "spindrift describe ${name} ${key}" lists every key.`,
    `solver: ${name}`,
    `task: ${key}`,
  ];
  process.stdout.write(`${head.join('\n')}\n${body}`);
}
