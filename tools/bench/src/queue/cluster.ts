import { spawn, spawnSync, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { Unavailable } from '../suite.js';

export interface Cluster {
  readonly url: string;
  /** The processor time that Redis has used. */
  redisSeconds(): number;
  stop(): Promise<void>;
}

export function requireRedis(): void {
  for (const program of ['redis-server', 'redis-cli'])
    if (spawnSync(program, ['--version']).status !== 0) throw new Unavailable(`needs ${program}`);
}

function started(program: string, words: string[]): Promise<ChildProcessWithoutNullStreams> {
  const child = spawn(program, words);
  return new Promise((ready, failed) => {
    child.stdout.on('data', (text: Buffer) => /ready/i.test(String(text)) && ready(child));
    child.on('exit', () => failed(new Error(`${program} did not start`)));
  });
}

/** A Redis on loopback, and two workers of one thread each. */
export async function startCluster(): Promise<Cluster> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const port = String((probe.address() as AddressInfo).port);
  await once(probe.close(), 'close');
  const url = `redis://127.0.0.1:${port}`;
  const redis = await started('redis-server', ['--port', port, '--bind', '127.0.0.1', '--save', '']);
  const script = fileURLToPath(new URL('worker.js', import.meta.url));
  const workers = await Promise.all([0, 1].map(() => started(process.execPath, [script, url])));
  return {
    url,
    redisSeconds() {
      const info = String(spawnSync('redis-cli', ['-p', port, 'info', 'cpu']).stdout);
      return [...info.matchAll(/used_cpu_(?:sys|user):([\d.]+)/g)].reduce(
        (sum, [, seconds]) => sum + Number(seconds),
        0,
      );
    },
    async stop() {
      await Promise.all(workers.map((worker) => (worker.stdin.end(), once(worker, 'exit'))));
      redis.kill();
      await once(redis, 'exit');
    },
  };
}
