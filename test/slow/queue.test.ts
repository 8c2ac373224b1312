import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createEngine } from 'spindrift';
import { describe, expect } from 'vitest';
import { jobOf, unbroken, until, valuesOf } from '../chores.js';
import { tool } from '../cli.js';
import { hasGpu } from '../gpu.js';
import { PASSWORD, test } from './redis.js';

const JOB = jobOf({ units: 40, milliseconds: 150, table: 5000 });
const isClean = (redis) => until(async () => (await redis.client.dbsize()) === 0);

async function expectUnbroken(run, job = JOB) {
  expect(await run.ended).toMatchObject({ status: 0, values: await unbroken(job) });
}

describe.concurrent('the result is that of a local run', () => {
  test('when a worker is killed in the middle of a unit', async ({ lab, cluster, redis }) => {
    const job = jobOf({ units: 4, milliseconds: 1500 });
    const [doomed, run] = [cluster.worker(), cluster.run(job)];
    await until(() => lab.logged('begin', doomed).length === 2);
    doomed.child.kill('SIGKILL');
    const heir = cluster.worker();
    await expectUnbroken(run, job);
    expect(lab.logged('end', heir)).toContain(lab.logged('begin', doomed)[1]);
    await isClean(redis);
  });

  test('when workers join late, and one leaves', async ({ lab, cluster, redis }) => {
    const job = jobOf({ units: 100, milliseconds: 150 });
    const run = cluster.run(job);
    await until(() => run.stderr.includes('waiting for a worker'));
    const [early, late] = [cluster.worker(), cluster.worker()];
    await until(() => [early, late].every((worker) => lab.logged('end', worker).length > 1));
    early.child.kill('SIGTERM');
    expect((await early.ended).status).toBe(0);
    await expectUnbroken(run, job);
    await isClean(redis);
  });

  test('when a worker freezes, and then delivers its unit a second time', async ({ lab, cluster, redis }) => {
    const job = jobOf({ units: 36, milliseconds: 500 });
    const [frozen, other, run] = [cluster.worker(), cluster.worker(), cluster.run(job)];
    await until(() => lab.logged('begin', frozen).length === 3);
    frozen.child.kill('SIGSTOP');
    const held = lab.logged('begin', frozen).at(-1);
    await until(() => lab.logged('end', other).includes(held));
    frozen.child.kill('SIGCONT');
    await expectUnbroken(run, job);
    expect(lab.logged('end').filter((index) => index === held)).toHaveLength(2);
    await isClean(redis);
  });

  test('when a thread hangs in a worker that lives', async ({ lab, cluster, redis }) => {
    const job = jobOf({ units: 10, milliseconds: 100, hangsAt: 4 });
    cluster.worker();
    cluster.worker();
    await expectUnbroken(cluster.run(job), job);
    expect(lab.logged('begin').filter((index) => index === 4).length).toBeGreaterThan(1);
    await isClean(redis);
  });

  test('when a slow unit is answered twice', async ({ lab, cluster }) => {
    const job = jobOf({ units: 8, milliseconds: 200, hangsAt: 4, wakes: true });
    cluster.worker('--workers 4');
    await expectUnbroken(cluster.run(job), job);
    expect(lab.logged('end').filter((index) => index === 4)).toHaveLength(2);
  });

  test.for(['empty', 'from an older state'])('when Redis restarts %s', async (how, { lab, cluster, redis }) => {
    const [worker, run] = [cluster.worker(), cluster.run(JOB)];
    await until(() => lab.logged('end').length >= 3);
    if (how !== 'empty') await redis.client.save();
    await until(() => lab.logged('end').length >= 10);
    await redis.stop();
    await until(() => run.stderr.includes('does not answer'));
    await redis.start();
    await expectUnbroken(run);
    await isClean(redis);
    expect(worker.stderr + run.stderr + run.stdout).not.toContain(PASSWORD);
  });

  test('for each of two users, one with a sweep over a file', async ({ cluster, project, redis }) => {
    project.write('offset.txt', '7');
    const sweep = [{ name: 'scale', path: 'system.scale', values: [2, 3, 4] }];
    const jobs = [
      JOB,
      { ...JOB, system: { scale: 2 } },
      jobOf({ units: 5 }, { system: { file: 'offset.txt' }, sweep }),
    ];
    const runs = jobs.map((job) => cluster.run(job));
    cluster.worker('--workers 4');
    for (const [k, job] of jobs.entries())
      expect((await runs[k].ended).values).toEqual(await unbroken(job, project.directory));
    await isClean(redis);
  });

  test('after Ctrl-C, which takes the units out of Redis, and a checkpoint', async ({ lab, cluster, redis }) => {
    const first = cluster.run(JOB, '--checkpoint kept');
    cluster.worker();
    await until(() => lab.logged('end').length >= 10);
    first.child.kill('SIGINT');
    expect((await first.ended).status).toBe(130);
    await isClean(redis);
    expect(lab.logged('begin').length).toBeLessThan(25);
    const second = cluster.run(JOB, '--checkpoint kept');
    await expectUnbroken(second);
    expect(second.stderr).toContain('going on from');
  });
});

describe.concurrent('a run', () => {
  test('fails with the message of a unit that always throws, after three tries', async ({ lab, cluster, redis }) => {
    cluster.worker();
    expect(await cluster.run(jobOf({ units: 9, throwsAt: 5 })).ended).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('error: unit 5 has no answer'),
    });
    expect(lab.logged('begin').filter((index) => index === 5)).toHaveLength(3);
    expect(await cluster.run(jobOf({ refusesAt: 0 })).ended).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('options.refusesAt'),
    });
    await isClean(redis);
  });

  test('gives nothing to a worker with another version or provider, and says why', async ({ lab, cluster }) => {
    const old = cluster.worker('--linear-algebra embedded');
    await until(() => old.stderr.includes('ready'));
    const runs = [];
    if ((await createEngine().devices()).linearAlgebra === 'lapack') {
      runs.push(cluster.run(JOB, '--linear-algebra lapack'));
      await until(() => runs[0].stderr.includes('does not offer the linear algebra "lapack"'));
    }
    const onGpu = cluster.run(JOB, '--gpu');
    await until(() => onGpu.stderr.includes('was started without --gpu'));
    lab.install('1.1.0');
    const newer = cluster.run(JOB);
    await until(() => newer.stderr.includes('has chores 1.0.0, not 1.1.0'));
    expect(lab.logged('begin')).toEqual([]);
  });

  test('says what is wrong with Redis, and never its password', async ({ lab, redis }) => {
    for (const [url, status, message] of [
      [redis.url.replace(PASSWORD, `${PASSWORD}-not`), 1, 'the password is missing or wrong'],
      [redis.url.replace(redis.port, await redis.freePort()), 1, 'nothing listens there'],
      [redis.url.replace(PASSWORD, `${PASSWORD}/1`), 2, 'must look like'],
      [`${redis.url} --rediss=${redis.url}`, 2, 'unknown option'],
    ]) {
      const options = { env: { SPINDRIFT_DEBUG: '1' } };
      for (const { ended } of [
        lab.run(JOB, `--backend queue --redis ${url}`, options),
        lab.start(`worker --redis ${url}`, options),
      ]) {
        expect(await ended).toMatchObject({ status, stderr: expect.stringContaining(message) });
        expect((await ended).stderr).not.toContain(PASSWORD);
      }
    }
  });

  test('works over TLS, with the address in the environment', async ({ lab, project, redis, skip }) => {
    const [key, certificate, port] = [project.path('key.pem'), project.path('cert.pem'), await redis.freePort()];
    const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1'.split(
      ' ',
    );
    execFileSync(tool(skip, ['openssl'], 'version'), [...request, '-keyout', key, '-out', certificate], {
      stdio: 'ignore',
    });
    await redis.stop();
    await redis.start(
      '--tls-port',
      port,
      '--tls-cert-file',
      certificate,
      '--tls-key-file',
      key,
      '--tls-auth-clients',
      'no',
    );
    const env = { SPINDRIFT_REDIS: `rediss://:${PASSWORD}@127.0.0.1:${port}`, NODE_EXTRA_CA_CERTS: certificate };
    const job = jobOf({ units: 5 });
    lab.start('worker', { env });
    await expectUnbroken(lab.run(job, '--backend queue', { env }), job);
    expect(
      (await lab.run(job, '--backend queue', { env: { ...env, NODE_EXTRA_CA_CERTS: '' } }).ended).stderr,
    ).toContain('certificate');
  });

  test('whose client is killed is deleted once its sign of life has expired', async ({ lab, cluster, redis }) => {
    const run = cluster.run(JOB);
    await until(() => run.stderr.includes('waiting for a worker'));
    run.child.kill('SIGKILL');
    await run.ended;
    const [sign] = await redis.client.keys('*:alive');
    expect(await redis.client.pttl(sign)).toBeGreaterThan(0);
    await redis.client.pexpire(sign, 1);
    cluster.worker();
    await isClean(redis);
    expect(lab.logged('begin')).toEqual([]);
  });

  test('sends a large input once', async ({ cluster, redis }) => {
    const job = jobOf({ units: 60, milliseconds: 20, table: 1e6 });
    cluster.worker('--workers 2');
    await expectUnbroken(cluster.run(job), job);
    for (const way of ['input', 'output']) expect(await redis.info(`total_net_${way}_bytes`)).toBeLessThan(1.2 * 8e6);
  });
});

test('100,000 units leave the memory of the client and of Redis flat', async ({ lab, cluster, redis }) => {
  const job = jobOf({ units: 100_000, padding: 4000 });
  cluster.worker('--workers 2', { env: { CHORES_LOG: '' } });
  // Their outputs add up to 400 MB.
  const run = lab.run(job, `--backend queue --redis ${redis.url}`, {
    env: { NODE_OPTIONS: '--max-old-space-size=96' },
  });
  let resident = 0;
  const watch = setInterval(
    () =>
      (resident = Number(
        /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${run.child.pid}/status`, 'utf8'))?.[1] ?? resident,
      )),
    100,
  );
  run.child.on('exit', () => clearInterval(watch));
  await expectUnbroken(run, job);
  expect(resident).toBeLessThan(350e3);
  expect(await redis.info('used_memory_peak')).toBeLessThan(100e6);
  await isClean(redis);
});

test('an example of every solver gives the same bits on the queue, and from its checkpoint', async ({
  cluster,
  project,
  redis,
}) => {
  const solvers = Object.values(await import('../../dist/solvers.js'));
  const local = createEngine({ backend: 'inline', linearAlgebra: 'embedded' });
  const remote = createEngine({ backend: 'queue', redis: redis.url });
  const worker = cluster.worker('--workers 2');
  const checkpoint = project.path('kept');
  const jobs = solvers.flatMap(({ name, tasks }) =>
    Object.entries(tasks)
      .slice(0, 1)
      .map(([task, { example }]) => ({ solver: name, task, ...example })),
  );
  const wanted = [];
  for (const job of jobs) {
    const [there, here] = await Promise.all([remote.run(job, { checkpoint }), local.run(job)]);
    wanted.push(valuesOf(here));
    expect(valuesOf(there), job.solver).toEqual(wanted.at(-1));
  }
  worker.child.kill();
  await worker.ended;
  for (const [k, job] of jobs.entries())
    expect(valuesOf(await remote.run(job, { checkpoint, signal: AbortSignal.timeout(60_000) })), job.solver).toEqual(
      wanted[k],
    );
  await remote.dispose();
});

test.runIf(hasGpu)('a worker with a GPU gives what the webgpu backend does', async ({ cluster, redis }) => {
  const { example } = (await import('@spindrift/bbgky')).default.tasks.quench;
  const job = { solver: 'bbgky', task: 'quench', ...example, options: { correlationOrder: 1, samples: 128 } };
  cluster.worker('--gpu');
  const engines = [
    createEngine({ backend: 'queue', redis: redis.url, gpu: true }),
    createEngine({ backend: 'webgpu' }),
  ];
  const [there, here] = await Promise.all(engines.map((engine) => engine.run(job)));
  await Promise.all(engines.map((engine) => engine.dispose()));
  expect(there.provenance.kernels).toEqual(here.provenance.kernels);
  expect(valuesOf(there)).toEqual(valuesOf(here));
});
