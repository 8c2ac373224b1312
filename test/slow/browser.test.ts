// The installed tarballs, bundled by Vite with no configuration, in Chromium.
import { readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { createEngine } from 'spindrift';
import { createServer, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from '../../tools/packages.mjs';
import { pack, project } from './project.js';

const here = project('site');
const caseOf = (name) => JSON.parse(readFileSync(`${ROOT}packages/plugins/sle/test/cases/${name}.json`, 'utf8')).job;
const nitroxide = caseOf('nitroxide-x-band');
const JOBS = {
  'a spectrum': nitroxide,
  'a powder of directors': caseOf('momd'),
  'a sweep': { ...nitroxide, sweep: [{ name: 'tau', path: 'system.motion.correlationTime', values: '1 2 3 4 ns' }] },
};
const ISOLATION = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
// The development server would find the worker's import late, and reload the page.
const optimizeDeps = { include: ['@spindrift/scheduler/worker'] };
const settings = { root: here.directory, configFile: false, logLevel: 'error', optimizeDeps };
const host = '127.0.0.1';
const SERVERS = {
  'a static site': () => preview({ ...settings, preview: { host, port: 0 } }),
  'a cross-origin isolated site': () => preview({ ...settings, preview: { host, port: 0, headers: ISOLATION } }),
  'the development server': async () => (await createServer({ ...settings, server: { host, port: 0 } })).listen(),
};
let browser;

beforeAll(async () => {
  await here.run(`npm install ${Object.values(await pack()).join(' ')}`);
  here.write('index.html', '<!doctype html><script type="module" src="./main.js"></script>');
  here.write(
    'worker.js',
    `import { serve } from '@spindrift/scheduler/worker';
    import sle from '@spindrift/sle';
    serve([sle]);`,
  );
  here.write(
    'main.js',
    `import { createEngine } from '@spindrift/scheduler';
    import sle from '@spindrift/sle';
    import { createEngine as withEverySolver } from 'spindrift';
    const startWorker = () => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
    const threads = { backend: 'workers', workers: 2 };
    globalThis.engines = {
      whole: withEverySolver(threads),
      picked: createEngine({ plugins: [sle], startWorker, ...threads }),
      inline: createEngine({ plugins: [sle] }),
      gpu: withEverySolver({ backend: 'webgpu' }),
      lost: createEngine({ plugins: [sle], startWorker: () => new Worker('data:text/javascript,throw Error("gone")'), ...threads }),
    };`,
  );
  expect(await here.run(`node ${ROOT}node_modules/vite/bin/vite.js build 2>&1`)).not.toContain('externalized');
  const args = ['--enable-unsafe-webgpu', '--use-webgpu-adapter=swiftshader'];
  browser = await chromium.launch({ executablePath: (await here.run('command -v chromium')).trim(), args });
});
afterAll(() => browser?.close());

describe.each(Object.keys(SERVERS))('on %s', (kind) => {
  let server, page;
  const inPage = async (engine, job) =>
    JSON.parse(
      await page.evaluate(
        async ([name, one]) => JSON.stringify(await globalThis.engines[name].run(one)),
        [engine, job],
      ),
    );

  beforeAll(async () => {
    server = await SERVERS[kind]();
    page = await browser.newPage();
    await page.goto(`http://${host}:${server.httpServer.address().port}/`);
    await page.waitForFunction('globalThis.engines');
    expect(await page.evaluate('crossOriginIsolated')).toBe(kind.includes('isolated'));
  });
  afterAll(async () => {
    await page?.close();
    await server?.close();
  });

  test.each(Object.keys(JOBS))('%s has the numbers of Node', async (name) => {
    const node = await createEngine({ backend: 'inline', linearAlgebra: 'embedded' }).run(JOBS[name]);
    const [whole, picked, inline] = [
      await inPage('whole', JOBS[name]),
      await inPage('picked', JOBS[name]),
      await inPage('inline', JOBS[name]),
    ];
    expect([whole, picked, inline].map(({ provenance }) => provenance.backend)).toEqual([
      'workers',
      'workers',
      'inline',
    ]);
    expect(page.workers().length).toBeGreaterThanOrEqual(2);
    expect([whole.variables, picked.variables]).toEqual([inline.variables, inline.variables]);
    // Math.exp and its kin differ in the last bit between versions of V8.
    const expected = node.variables.spectrum.values;
    const gaps = Array.from(expected, (value, i) => Math.abs(value - whole.variables.spectrum.values[i]));
    expect(Math.max(...gaps)).toBeLessThanOrEqual(1e-10 * Math.max(...expected));
  });

  test.runIf(kind === 'a static site').each(['md-epr', 'bwart'])(
    'the shaders of %s follow the paths of the CPU',
    async (solver) => {
      const field = { from: '97 mT', to: '117 mT', points: 101 };
      const experiment = { frequency: '3 GHz', field, linewidth: { gaussian: '3 mT' } };
      const job = { ...nitroxide, solver, experiment, options: { samples: 128, fieldSweep: 'linear' } };
      const [{ variables, provenance, warnings }, node] = [
        await inPage('gpu', job),
        await createEngine({ backend: 'inline' }).run(job),
      ];
      const expected = node.variables.spectrum.values;
      const gaps = Array.from(expected, (value, i) => Math.abs(value - variables.spectrum.values[i]));
      expect(Object.values(provenance.kernels).flat()).toContainEqual(expect.stringMatching(/^webgpu/));
      expect(warnings).toEqual(node.warnings);
      // Far below the sampling error, which other paths would show.
      expect(Math.max(...gaps)).toBeLessThan(0.05 * Math.max(...node.variables.spectrum.error));
    },
  );

  test('a worker that cannot start fails the run', async () => {
    await expect(inPage('lost', nitroxide)).rejects.toThrow(/a worker died.*gone/);
  });
});
