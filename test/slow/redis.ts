/** A Redis server of the test's own, on loopback. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { Redis } from 'ioredis';
import { test as base } from '../chores.js';
import { tool } from '../cli.js';

export const PASSWORD = 'open-sesame';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export const test = base.extend({
  async redis({ project, skip }, use) {
    const program = tool(skip, ['redis-server', 'valkey-server'], '--version');
    const port = await freePort();
    const url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
    let server;
    const start = async (...settings) => {
      const words = [
        '--port',
        port,
        '--bind',
        '127.0.0.1',
        '--requirepass',
        PASSWORD,
        '--save',
        '',
        '--dir',
        project.directory,
      ];
      server = spawn(program, [...words, ...settings].map(String));
      let log = '';
      await new Promise((ready, failed) => {
        server.stdout.on('data', (text) => (log += text).includes('Ready to accept') && ready());
        server.on('exit', () => failed(new Error(log)));
      });
    };
    const stop = () => server.kill('SIGKILL') && once(server, 'exit');
    await start();
    const client = new Redis(url, { maxRetriesPerRequest: null }).on('error', () => undefined);
    const info = async (name) => Number(new RegExp(`${name}:(\\d+)`).exec(await client.info())[1]);
    await use({ url, port, client, start, stop, info, freePort });
    client.disconnect();
    await stop();
  },
  async cluster({ lab, redis }, use) {
    await use({
      worker: (flags = '', options?) => lab.start(`worker --redis ${redis.url} --workers 1 ${flags}`.trim(), options),
      run: (job, flags = '') => lab.run(job, `--backend queue --redis ${redis.url} ${flags}`.trim()),
    });
  },
});
