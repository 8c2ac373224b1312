import { existsSync, mkdirSync, readdirSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { JobError } from '@spindrift/core';
import { installed, manifestOf, type Manifest } from '../manifest.js';
import { fileProblem } from '../messages.js';
import { templateFiles } from '../template.js';

const CLI = fileURLToPath(new URL('../..', import.meta.url));

function folderOf(name: string): string {
  const found = name === '@spindrift/cli' ? CLI : installed(name, installed('@spindrift/scheduler', CLI) ?? CLI);
  if (!found) throw new Error(`${name} is not installed beside this command`);
  return found;
}

/** Fills in each `*` of the template: peers get this version, and development links to these very packages. */
function linked(text: string, directory: string): string {
  const manifest = JSON.parse(text) as Manifest;
  const { peerDependencies = {}, devDependencies = {} } = manifest;
  for (const name of Object.keys(devDependencies).filter((one) => devDependencies[one] === '*')) {
    devDependencies[name] = `file:${relative(directory, folderOf(name)).replaceAll(sep, '/')}`;
    if (peerDependencies[name] === '*') peerDependencies[name] = `^${manifestOf(folderOf(name))?.version}`;
  }
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

export default function newPlugin(name: string): void {
  const files = templateFiles(name);
  if (existsSync(name) && (!statSync(name).isDirectory() || readdirSync(name).length > 0))
    throw new JobError([], `${name} already exists; choose another name, or remove it`);
  files['package.json'] = linked(files['package.json'], join(realpathSync('.'), name));
  try {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(name, path)), { recursive: true });
      writeFileSync(join(name, path), text);
    }
  } catch (error) {
    throw new JobError([], `cannot write ${name}: ${fileProblem(error)}`);
  }
  const steps = [`cd ${name}`, 'npm install', 'npm test', 'npx spindrift run examples/01-triplet.yaml'];
  console.log(`Made the package spindrift-${name}. Next:\n${steps.map((step) => `  ${step}`).join('\n')}`);
}
