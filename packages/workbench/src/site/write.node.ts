import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { JobError } from '@spindrift/core';
import { CATALOGUE, type Site } from './build.node.js';

/** Into a new or empty folder, or over an earlier site. */
export function writeSite(site: Site, folder: string): void {
  const isEarlier = [CATALOGUE, 'engine.js'].every((name) => existsSync(join(folder, name)));
  if (existsSync(folder) && !isEarlier && (!statSync(folder).isDirectory() || readdirSync(folder).length > 0))
    throw new JobError([], `${folder} is not an empty folder, nor an earlier site; name a new one`);
  // The data of an earlier job must not stay behind to be published.
  for (const name of ['files', 'parts']) rmSync(join(folder, name), { recursive: true, force: true });
  for (const [address, content] of site) {
    const path = join(folder, address);
    mkdirSync(dirname(path), { recursive: true });
    if (typeof content === 'string') copyFileSync(content, path);
    else writeFileSync(path, content);
  }
}
