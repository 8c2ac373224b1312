// The packages of this repository that are meant for users.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/**
 * @typedef {object} Manifest
 * @property {string} name
 * @property {boolean} [private]
 * @property {string[]} files
 * @property {string[]} [workspaces]
 * @property {Record<string, unknown>} [exports]
 * @property {{ solver: string }} [spindrift]
 */

/** @type {(directory: string) => Manifest} */
const manifestOf = (directory) => JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8'));

/** @type {(pattern: string) => string[]} */
const expand = (pattern) => {
  const folder = join(ROOT, pattern.replace(/\*$/, ''));
  return pattern.endsWith('*') ? readdirSync(folder).map((name) => join(folder, name)) : [folder];
};

export const PACKAGES = (manifestOf(ROOT).workspaces ?? [])
  .flatMap(expand)
  .filter((directory) => existsSync(join(directory, 'package.json')))
  .map((directory) => ({ directory, manifest: manifestOf(directory) }))
  .filter(({ manifest }) => !manifest.private);
