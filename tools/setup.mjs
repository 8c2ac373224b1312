// Installs and builds whatever is out of date. Needs nothing but Node, and says nothing on standard output.
// As npm's `prepare`, with --installed, it only builds: that is how an install from a git URL gets its `dist`.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const NOT_SOURCES = new Set(['node_modules', 'dist', 'generated', 'test', 'template', '__pycache__']);

/**
 * @param {string} folder relative to the root
 * @returns {string[]} the files below it that the build reads
 */
function sources(folder) {
  return readdirSync(join(ROOT, folder), { withFileTypes: true })
    .filter((entry) => !NOT_SOURCES.has(entry.name) && !entry.name.endsWith('.md'))
    .flatMap((entry) => (entry.isDirectory() ? sources(join(folder, entry.name)) : [join(folder, entry.name)]));
}

/**
 * Runs npm, unless it has already succeeded on the same inputs and its outputs are still there.
 * @param {string} name
 * @param {{ inputs: string[], outputs: string[], npm?: string }} step without `npm`, the step is only recorded
 */
function ensure(name, { inputs, outputs, npm }) {
  const hash = createHash('sha256');
  for (const file of inputs.sort()) hash.update(file).update(readFileSync(join(ROOT, file)));
  const digest = hash.digest('hex');
  const stamp = join(ROOT, 'node_modules', `.spindrift-${name}`);
  const done = existsSync(stamp) && readFileSync(stamp, 'utf8') === digest;
  if (done && outputs.every((output) => existsSync(join(ROOT, output)))) return;

  if (npm) runNpm(name, npm);
  writeFileSync(stamp, digest);
}

/**
 * @param {string} name
 * @param {string} command
 */
function runNpm(name, command) {
  console.error(`spindrift: ${name} …`);
  const { status, stdout, stderr } = spawnSync(`npm ${command} --loglevel=error`, {
    cwd: ROOT,
    env: { ...process.env, SPINDRIFT_IN_SETUP: '1' },
    shell: true,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  if (status !== 0) {
    console.error(`${stdout}${stderr}spindrift: "npm ${command}" failed`);
    process.exit(1);
  }
}

const install = { inputs: ['package-lock.json'], outputs: ['node_modules/.bin/spindrift'] };
if (!process.argv.includes('--installed'))
  ensure('install', { ...install, npm: 'ci --include=dev --no-audit --no-fund' });
// The set-up that started this install builds next, and an install without development tools cannot build.
else if (process.env.SPINDRIFT_IN_SETUP || !existsSync(join(ROOT, 'node_modules/nx'))) process.exit(0);
else if (['ci', 'install'].includes(process.env.npm_command ?? '')) ensure('install', install);

const files = [
  'package.json',
  'package-lock.json',
  'tsconfig.base.json',
  ...['src', 'packages', 'tools'].flatMap(sources),
];
ensure('build', {
  inputs: files,
  outputs: files.filter((file) => file.endsWith('package.json')).map((file) => join(file, '../dist')),
  npm: 'run build',
});
