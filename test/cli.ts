/** Runs the built command in a scratch project that depends on the toy solver. */
import { execFile, spawn, spawnSync } from 'node:child_process';
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test as base } from 'vitest';

export const BIN = fileURLToPath(new URL('../packages/cli/bin/spindrift.js', import.meta.url));
const TOY = fileURLToPath(new URL('fixtures/toy', import.meta.url));
export const JOB = readFileSync(join(TOY, 'job.yaml'), 'utf8');

function scratchProject() {
  const directory = mkdtempSync(join(tmpdir(), 'spindrift-'));
  const path = (name) => join(directory, name);
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(
      path(name),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  };
  const dependencies = { 'toy-solver': '*' };
  write('package.json', { dependencies });
  mkdirSync(path('node_modules'));
  symlinkSync(TOY, path('node_modules/toy-solver'), 'junction');
  copyFileSync(join(TOY, 'job.yaml'), path('job.yaml'));
  const wordsOf = (line) => (Array.isArray(line) ? line : line.split(' '));

  return {
    directory,
    path,
    write,
    read: (name) => readFileSync(path(name), 'utf8'),
    /** Of what is new in the project's folder. */
    names: () => readdirSync(directory).filter((name) => !['package.json', 'node_modules', 'job.yaml'].includes(name)),
    install(solver, source, manifest = {}) {
      const name = `${solver}-solver`;
      write(`node_modules/${name}/package.json`, { name, type: 'module', spindrift: { solver }, ...manifest });
      write(`node_modules/${name}/index.js`, source);
      write('package.json', { dependencies: Object.assign(dependencies, { [name]: '*' }) });
    },
    run: (line, { input = '', node = [] } = {}) =>
      new Promise((done) => {
        const child = execFile(
          process.execPath,
          [...node, BIN, ...wordsOf(line)],
          { cwd: directory, maxBuffer: 1 << 26 },
          (_, stdout, stderr) => done({ status: child.exitCode, stdout, stderr }),
        );
        child.stdin.on('error', () => undefined).end(input);
      }),
    start: (line) => spawn(process.execPath, [BIN, ...wordsOf(line)], { cwd: directory }),
    /** Node's flags for a run in which these packages cannot be imported. */
    without(...packages) {
      const hook = `export function resolve(name, context, next) {
        if (${JSON.stringify(packages)}.includes(name)) throw new Error(name + ' is not installed');
        return next(name, context);
      }`;
      const url = (source) => `data:text/javascript,${encodeURIComponent(source)}`;
      return ['--import', url(`import { register } from 'node:module'; register(${JSON.stringify(url(hook))});`)];
    },
  };
}

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- vitest reads the names of fixtures from the pattern
  project: async ({}, use) => {
    const project = scratchProject();
    await use(project);
    rmSync(project.directory, { recursive: true });
  },
});

/** The first of the programs that succeeds with these arguments. Without one the test is skipped, except in CI. */
export function tool(skip, programs, ...probe) {
  const found = programs.find((program) => spawnSync(program, probe, { stdio: 'ignore' }).status === 0);
  const message = `needs ${programs.at(-1)} ${probe.join(' ')}`;
  if (!found && process.env.SPINDRIFT_REQUIRE_TOOLS === '1') throw new Error(message);
  return found ?? skip(message);
}
