import { readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Command } from 'commander';
import { JobError, resolvePath, withValue, type Job } from '@spindrift/core';
import { readJobFile } from '@spindrift/formats';
import { createEngine, type EngineOptions } from '@spindrift/scheduler';
import { findPlugins, loadPlugin } from './plugins.js';

const collect = (value: string, all: string[] = []): string[] => [...all, value];
type Options = Pick<EngineOptions, 'backend' | 'workers' | 'linearAlgebra'> & { out?: string[]; set?: string[] };

await new Command('spindrift')
  .command('run <job>')
  .option('--out <file>', 'write the result as JSON', collect)
  .option('--set <path=value>', 'change a value of the job', collect)
  .option('--backend <name>')
  .option('--workers <n>', 'threads', Number)
  .option('--linear-algebra <name>')
  .action(async (path: string, options: Options) => {
    const file = await readJobFile(readFileSync(path === '-' ? 0 : path), path);
    let job = file.value as Job;
    try {
      for (const [key, value] of (options.set ?? []).map((setting) => setting.split('='))) {
        const parsed = (await readJobFile(Buffer.from(value), '--set')).value;
        for (const place of resolvePath(job, key)) job = withValue(job, place, parsed) as Job;
      }
      const found = findPlugins().filter(({ solver }) => solver === job.solver);
      const engine = createEngine({ ...options, plugins: await Promise.all(found.map(loadPlugin)) });
      const result = await engine.run(job, { directory: dirname(path) });
      for (const warning of result.warnings) console.error(`warning: ${warning}`);
      for (const out of options.out ?? ['-']) writeFileSync(out === '-' ? 1 : out, JSON.stringify(result));
    } catch (error) {
      if (!(error instanceof JobError)) throw error;
      console.error(`${await file.locate(error.path)}: ${error.message}`);
      process.exitCode = 2;
    }
  })
  .parent?.parseAsync();
