/** A project with the solver `chores`, whose runs can be watched and broken off. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createEngine } from '@spindrift/scheduler';
import { vi } from 'vitest';
import { BIN, test as base } from './cli.js';
import chores from './fixtures/chores.js';

const SOURCE = new URL('fixtures/chores.js', import.meta.url);

export const jobOf = (options, more = {}) => ({ solver: 'chores', task: 'sum', options, ...more });
export const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 10 });
export const valuesOf = ({ variables }) =>
  Object.fromEntries(Object.entries(variables).map(([name, { values }]) => [name, [...values]]));

/** What an unbroken run on this thread gives. */
export async function unbroken(job, directory?) {
  const engine = createEngine({ plugins: [chores], backend: 'inline' });
  return valuesOf(await engine.run({ ...job, options: { ...job.options, milliseconds: 0 } }, { directory }));
}

export const test = base.extend({
  async lab({ project }, use) {
    const children = [];
    const install = (version) =>
      project.install(
        'chores',
        `import chores from '${SOURCE}'; export default { ...chores, version: '${version}', module: import.meta.url };`,
      );
    install('1.0.0');
    const start = (line, { job, env = {}, before = ':' } = {}) => {
      const words = ['-c', `${before}; exec "$@"`, 'sh', process.execPath, BIN, ...line.split(' ')];
      const child = spawn('sh', words, {
        cwd: project.directory,
        env: { ...process.env, CHORES_LOG: project.path('log'), ...env },
      });
      children.push(child);
      child.stdin.on('error', () => undefined).end(JSON.stringify(job));
      const handle = { child, stdout: '', stderr: '' };
      for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (handle[name] += text));
      const ended = once(child, 'close').then(([status]) => ({
        ...{ status, stdout: handle.stdout, stderr: handle.stderr },
        values: status === 0 && job ? valuesOf(JSON.parse(handle.stdout)) : undefined,
      }));
      return Object.assign(handle, { ended });
    };
    await use({
      install,
      start,
      run: (job, flags, options?) => start(`run - -o - ${flags}`, { job, ...options }),
      /** The units of which the log says this word, for one process or all. */
      logged: (word, { child } = {}) =>
        (existsSync(project.path('log')) ? project.read('log') : '')
          .split('\n')
          .map((line) => line.split(' '))
          .filter(([first, pid]) => first === word && (!child || Number(pid) === child.pid))
          .map(([, , index]) => Number(index)),
    });
    await Promise.all(children.map((child) => child.kill('SIGKILL') && once(child, 'close')));
  },
});
