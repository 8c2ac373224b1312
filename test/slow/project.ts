/** Projects in empty folders outside the checkout, which know Spindrift only as npm installs it. */
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { PACKAGES, ROOT } from '../../tools/packages.mjs';

export const TSC = `node ${ROOT}node_modules/typescript/bin/tsc --strict --module nodenext --target es2023`;

const scratch = mkdtempSync(join(tmpdir(), 'spindrift-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

// A clone takes what this checkout has built from the same sources, where it would compile for minutes.
if (existsSync(`${ROOT}.nx`)) cpSync(`${ROOT}.nx`, join(scratch, 'nx'), { recursive: true });

/** npm hands its settings and the checkout's programs down to scripts, and vitest its own. */
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([key]) => !/^(npm_|INIT_CWD|VITEST|NODE_ENV)/.test(key))),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.includes('node_modules'))
    .join(':'),
  NX_CACHE_DIRECTORY: join(scratch, 'nx/cache'),
  NX_WORKSPACE_DATA_DIRECTORY: join(scratch, 'nx/workspace-data'),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_yes: 'false',
};

export function folder(name) {
  const directory = join(scratch, name);
  mkdirSync(directory, { recursive: true });
  const path = (file) => join(directory, file);
  const attempt = (line) =>
    new Promise((done) => {
      const child = execFile('sh', ['-c', line], { cwd: directory, env, maxBuffer: 1 << 26 }, (_, stdout, stderr) =>
        done({ status: child.exitCode, stdout, stderr }),
      );
    });
  return {
    directory,
    path,
    attempt,
    /** The standard output of a command that must succeed. */
    async run(line) {
      const { status, stdout, stderr } = await attempt(line);
      if (status !== 0) throw new Error(`${line} ended with status ${status}\n${stdout}${stderr}`);
      return stdout;
    },
    read: (file) => readFileSync(path(file), 'utf8'),
    write(file, content) {
      mkdirSync(dirname(path(file)), { recursive: true });
      writeFileSync(path(file), typeof content === 'string' ? content : JSON.stringify(content));
    },
  };
}

export function project(name, manifest = {}) {
  const made = folder(name);
  made.write('package.json', { private: true, type: 'module', ...manifest });
  cpSync(join(ROOT, 'examples/sle/01-nitroxide.yaml'), made.path('job.yaml'));
  return made;
}

/** The path of each package's tarball, by the package's name. */
export async function pack() {
  const { run, directory, path } = folder('tarballs');
  await run(`node ${ROOT}tools/pack.mjs ${directory}`);
  const fileOf = ({ name, version }) => `${name.replace('@', '').replace('/', '-')}-${version}.tgz`;
  if (readdirSync(directory).length !== PACKAGES.length) throw new Error('there is not one tarball for each package');
  return Object.fromEntries(PACKAGES.map(({ manifest }) => [manifest.name, path(fileOf(manifest))]));
}

/** A project that depends on these packages alone. Its `overrides` stand in for a registry. */
export function projectWith(name, packages, tarballs) {
  const specs = (names) => Object.fromEntries(names.map((one) => [one, `file:${tarballs[one]}`]));
  return project(name, { dependencies: specs(packages), overrides: specs(Object.keys(tarballs)) });
}

/** A git repository of the checkout's files as they are now, committed or not. */
export async function repository(name) {
  const made = folder(name);
  const files = await made.run(`git -C ${ROOT} ls-files -z --cached --others --exclude-standard`);
  for (const file of files.split('\0').filter((one) => one && existsSync(join(ROOT, one))))
    cpSync(join(ROOT, file), made.path(file), { verbatimSymlinks: true });
  await made.run('git init -q -b main && git add -A && git -c user.name=test -c user.email= commit -qm snapshot');
  return made;
}
