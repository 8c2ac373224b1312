// `npm run lint`: ESLint keeps the types of every package that it has seen, so each process gets only a few.
import { spawnSync } from 'node:child_process';
import { join, relative } from 'node:path';
import { PACKAGES, ROOT } from './packages.mjs';

const PACKAGES_AT_ONCE = 5;

const folders = PACKAGES.map(({ directory }) => relative(ROOT, directory)).filter(Boolean);
const batches = Array.from({ length: Math.ceil(folders.length / PACKAGES_AT_ONCE) }, (_, batch) =>
  folders.slice(batch * PACKAGES_AT_ONCE, (batch + 1) * PACKAGES_AT_ONCE),
);
const rest = ['.', ...folders.flatMap((folder) => ['--ignore-pattern', `${folder.replaceAll('\\', '/')}/**`])];

for (const args of [...batches, rest]) {
  const eslint = join(ROOT, 'node_modules/eslint/bin/eslint.js');
  if (spawnSync(process.execPath, [eslint, ...args], { cwd: ROOT, stdio: 'inherit' }).status !== 0)
    process.exitCode = 1;
}
