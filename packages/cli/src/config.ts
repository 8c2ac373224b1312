/** Finds the project's optional `spindrift.config` file. */
import { readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { Config } from './config-file.js';
import { ancestors, projectRoot } from './manifest.js';

function configFiles(directory: string): string[] {
  try {
    return readdirSync(directory)
      .filter((name) => /^spindrift\.config(\.([cm]?[jt]s|json|ya?ml|toml))?$/.test(name))
      .map((name) => relative('.', join(directory, name)));
  } catch {
    return [];
  }
}

/** It may be code, so it is looked for only from the working directory up to its project, and never beside a job. */
async function find(): Promise<Config | undefined> {
  const above = ancestors(process.cwd());
  const folders = above.slice(0, above.indexOf(projectRoot() ?? above[0]) + 1);
  const files = folders.map(configFiles).find((found) => found.length > 0);
  return files && (await import('./config-file.js')).readConfig(files);
}

let config: Promise<Config | undefined> | undefined;

export const projectConfig = (): Promise<Config | undefined> => (config ??= find());
