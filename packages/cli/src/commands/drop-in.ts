/** A command that a plugin contributes, in place of another program. Only these write beside their inputs. */
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { JobError } from '@spindrift/core';
import { projectConfig } from '../config.js';
import { engineOf, type EngineFlags } from '../engine.js';
import { warn } from '../messages.js';
import { checkWritable, writeWhole } from '../output/write-file.js';
import type { Plugin } from '../plugins.js';

async function askForNames(): Promise<string[]> {
  if (process.stdin.isTTY) process.stderr.write('File name: ');
  for await (const line of createInterface({ input: process.stdin })) {
    process.stdin.destroy();
    if (line.trim()) return [line.trim()];
    break;
  }
  throw new JobError([], 'give the name of the input files');
}

export default async function dropIn(
  plugin: Plugin,
  name: string,
  files: string[],
  options: EngineFlags,
): Promise<void> {
  const solver = await plugin.load();
  const command = solver.commands?.[name];
  if (!command) throw new Error(`the plugin ${plugin.name} declares the command ${name}, but does not have it`);
  const plan = command(files.length > 0 ? files : await askForNames());
  for (const { path, backup } of plan.outputs)
    for (const target of backup ? [path, backup] : [path]) checkWritable(target);
  const engine = engineOf([solver], {
    ...(await projectConfig()),
    ...(options.workers === 1 && { backend: 'inline' }),
    ...options,
  });
  const result = await engine.run({ solver: solver.name, ...plan.job }).catch((error: unknown) => {
    // The user wrote no job, so its keys would mean nothing.
    throw error instanceof JobError ? new JobError([], error.reason) : error;
  });
  for (const { ending, path, backup } of plan.outputs) {
    const make = result.attachments?.[ending];
    if (make && backup) await writeWhole(backup, readFileSync(path));
    if (make) await writeWhole(path, make());
  }
  result.warnings.forEach(warn);
  console.log(plan.summary(result));
}
