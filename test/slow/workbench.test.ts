// The workbench as a new user meets it, in Chromium.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { preview } from 'vite';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from '../../tools/packages.mjs';
import { explore, launch, SPINDRIFT, visit } from './workbench.js';

const folder = mkdtempSync(join(tmpdir(), 'spindrift-'));
const path = (name) => join(folder, name);
const command = (...args) =>
  execFileSync(process.execPath, [SPINDRIFT, ...args], { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
const NITROXIDE = readFileSync(`${ROOT}examples/sle/01-nitroxide.yaml`, 'utf8');
const [TAU, AZZ] = ['system.motion.correlationTime', 'system.terms.0.tensor.2'];

let browser, server, user;
beforeAll(async () => {
  writeFileSync(path('job.yaml'), NITROXIDE);
  writeFileSync(path('private.txt'), 'not for the page');
  [browser, server] = await Promise.all([launch(), explore(['job.yaml'], folder)]);
});
afterEach(() => expect(user?.errors ?? []).toEqual([]));
afterAll(async () => {
  server?.stop();
  await browser?.close();
  rmSync(folder, { recursive: true });
});

async function open(address = server.address) {
  await user?.page.context().close();
  user = await visit(browser, address);
  await user.settled();
  return user;
}

const curves = () => user.page.locator('#plots [aria-label=line] path');

// These build on each other.
describe('a first visit', () => {
  test('shows the spectrum, with the code of no other solver', async () => {
    await open();
    expect(await curves().count()).toBe(1);
    const scripts = await Promise.all(
      [...new Set(user.requests)].filter((url) => url.endsWith('.js')).map(async (url) => (await fetch(url)).text()),
    );
    const holds = (solver) => scripts.some((script) => script.includes(`name:"${solver}",version`));
    expect(['sle', 'md-epr', 'nmr'].map(holds)).toEqual([true, false, false]);
  });

  test('a drag moves the curve and the text', async () => {
    const before = await curves().getAttribute('d');
    const { x, y, width, height } = await user.slider(TAU).boundingBox();
    await user.page.mouse.move(x + width / 2, y + height / 2);
    await user.page.mouse.down();
    await user.page.mouse.move(x + 0.4 * width, y + height / 2, { steps: 8 });
    await user.page.mouse.up();
    await user.settled();
    const value = await user.typed(TAU).inputValue();
    expect(parseFloat(value)).toBeLessThan(2);
    expect(await user.text()).toBe(NITROXIDE.replace('3 ns', value));
    expect((await user.result()).provenance.job.system.motion.correlationTime).toBe(value);
    expect(await curves().getAttribute('d')).not.toBe(before);
  });

  test('the keyboard moves a slider, a typed value may change the unit, and the text moves both', async () => {
    await user.act(() => user.slider(AZZ).press('ArrowRight'));
    expect(await user.text()).toContain('20 20 101 MHz');
    await user.typed(TAU).fill('2500 ps');
    await user.act(() => user.typed(TAU).press('Enter'));
    expect(await user.text()).toContain('correlationTime: 2500 ps');
    await user.act(() => user.write(NITROXIDE.replace('100 MHz', '98 MHz')));
    expect(await user.typed(AZZ).inputValue()).toBe('98 MHz');
    expect(await user.slider(TAU).getAttribute('aria-valuetext')).toBe('3 ns');
  });

  test('a dropped spectrum is overlaid, and outlasts a reload with the latest edit', async () => {
    const { variables } = JSON.parse(
      command('run', 'job.yaml', '-s', `${TAU}=2.2 ns`, '-s', `${AZZ}=96 MHz`, '-o', '-'),
    );
    const noise = (i) => 0.3 * Math.sin(i * i);
    const rows = variables.field.values.map((field, i) => `${field}\t${500 * variables.spectrum.values[i] + noise(i)}`);
    writeFileSync(path('measured.txt'), rows.join('\n'));
    await user.act(() => user.drop(path('measured.txt')));
    await user.page.getByLabel(`Vary ${TAU}`).check();
    await user.page.getByLabel(`Vary ${AZZ}`).check();
    await user.page.reload();
    await user.settled();
    expect(await user.page.locator('#plots').textContent()).toMatch(/data.*model.*Residual/s);
    expect(await user.page.locator('#knobs :checked').count()).toBe(2);
  });

  test('Fit finds the parameters, and the command line gets the same from the downloaded job', async () => {
    await user.act(() => user.page.click('#fit'));
    expect(parseFloat(await user.typed(TAU).inputValue())).toBeCloseTo(2.2, 1);
    expect(await user.page.textContent('#fitted')).toMatch(/correlationTime2\.\d+ ± .*Correlations/s);
    expect(await user.page.locator('#course svg').count()).toBe(1);
    writeFileSync(path('fitted.yaml'), await user.text());
    const [ours, theirs] = [
      (await user.result()).variables,
      JSON.parse(command('run', 'fitted.yaml', '-o', '-')).variables,
    ];
    for (const name of ['fit.correlationTime', 'fit.tensor2']) {
      expect(Math.abs(ours[name].values[0] - theirs[name].values[0])).toBeLessThan(0.01 * theirs[name].error[0]);
      expect(ours[name].error[0] / theirs[name].error[0]).toBeCloseTo(1, 2);
    }
    expect(await user.download('#save-figure')).toMatch(/^<svg.*Residual/s);
    expect(await user.download('#save-csv')).toContain('spectrum');
  });

  test('without its data the job gives the numbers of the command line, and a link holds it', async () => {
    await user.act(() => user.page.click('#unload'));
    const [text, { variables }] = [await user.text(), await user.result()];
    writeFileSync(path('plain.yaml'), text);
    const expected = JSON.parse(command('run', 'plain.yaml', '--linear-algebra', 'embedded', '-o', '-')).variables;
    expect(variables.spectrum.values).toEqual(expected.spectrum.values.map((value) => expect.closeTo(value, 9)));
    await user.page.click('#link');
    expect(user.requests.filter((url) => !url.startsWith(server.address) && !/^(blob|data):/.test(url))).toEqual([]);
    expect(await (await open(user.page.url())).text()).toBe(text);
  });

  test('a pinned curve stays, and so does that of the method before', async () => {
    await user.page.click('#pin');
    await user.act(() => user.slider(TAU).press('PageUp'));
    expect(await curves().count()).toBe(2);
    await user.act(() => user.page.selectOption('#solver', 'powder-epr'));
    expect(await curves().count()).toBe(3);
    expect(await user.page.textContent('#warnings')).toContain('rigid limit');
    await user.page.getByLabel('Unpin sle', { exact: true }).click();
    await expect.poll(() => curves().count()).toBe(2);
  });
});

test('mistakes are shown at their line, and as text', async () => {
  await open();
  await user.act(() => user.write(NITROXIDE.replace('correlationTime', 'corelationTime')), 'wrong');
  expect(await user.page.textContent('#mistake')).toMatch(/^Line 10.*did you mean/);
  expect(await user.page.textContent('.cm-lintRange-error')).toContain('corelationTime');
  await user.act(() => user.write(NITROXIDE.replace('9.5 GHz', '[9.5 GHz')), 'wrong');
  expect(await user.page.textContent('#mistake')).toMatch(/^Line 1[23]/);
  await user.act(() => user.write(NITROXIDE.replace('14N }', '"<i id=mark>" }')), 'wrong');
  expect(await user.page.textContent('#mistake')).toContain('<i id=mark>');
  await user.act(() =>
    user.write(
      `${NITROXIDE}sweep: [{ name: s, path: system.spins.e.name, values: [e] }]\n`
        .replaceAll(/\be\b(?=[,\]])/g, '"<i id=mark>"')
        .replace('spins.e.', 'spins.0.'),
    ),
  );
  expect(await user.page.locator('#mark').count()).toBe(0);
  await user.act(() => user.page.goto(`${server.address}#job=AAAA`), 'wrong');
  expect(await user.page.textContent('#mistake')).toContain('damaged');
});

test('a sampled run sharpens as it goes, and a newer edit cancels it', async () => {
  await open();
  const sampled = NITROXIDE.replace('solver: sle', 'solver: md-epr').replace('0.15 mT', '0.5 mT');
  await user.act(() => user.write(`${sampled}options: { samples: 2000000 }\n`), 'running');
  const seen = new Set([await curves().getAttribute('d')]);
  await expect.poll(async () => seen.add(await curves().getAttribute('d')).size, { timeout: 120_000 }).toBe(3);
  expect(await user.page.isVisible('#progress')).toBe(true);
  await user.act(() => user.write(NITROXIDE));
  expect((await user.result()).solver).toBe('sle');

  await user.act(() => user.page.selectOption('#backend', 'webgpu'));
  const small = 'frequency: 3 GHz\n  field: { from: 97 mT, to: 117 mT, points: 101 }';
  const onGpu = sampled.replace('frequency: 9.5 GHz', small).replace('0.5 mT', '3 mT');
  await user.act(() => user.write(`${onGpu}options: { samples: 128, fieldSweep: linear }\n`));
  expect(Object.values((await user.result()).provenance.kernels).flat()).toContainEqual(
    expect.stringMatching(/^webgpu/),
  );
});

test('the server gives only the page, and only under its own name', async () => {
  const { port } = new URL(server.address);
  const status = (path, host = `localhost:${port}`) =>
    new Promise((done) =>
      get({ host: '127.0.0.1', port, path, headers: { host } }, (reply) => done(reply.resume().statusCode)),
    );
  expect(server.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await status('/')).toBe(200);
  expect(await status('/', `workbench.example:${port}`)).toBe(403);
  for (const other of [
    '/private.txt',
    '/job.yaml',
    '/files/../private.txt',
    '/../package.json',
    `/${folder}/private.txt`,
  ])
    expect(await status(other)).toBe(404);
});

describe("a static site, with a plugin from outside and a job's files", () => {
  let host;
  beforeAll(async () => {
    mkdirSync(path('lab'));
    writeFileSync(
      path('lab/spindrift.config.json'),
      JSON.stringify({ plugins: ['decay.js', 'toy'].map((name) => `${ROOT}test/fixtures/${name}`) }),
    );
    for (const name of ['01-two-motions.yaml', 'two-motions.txt'])
      cpSync(`${ROOT}examples/fit/${name}`, path(`lab/${name}`));
    execFileSync(process.execPath, [SPINDRIFT, 'explore', '01-two-motions.yaml', '--build', '../site'], {
      cwd: path('lab'),
    });
    rmSync(path('lab'), { recursive: true });
    const settings = { root: folder, configFile: false, logLevel: 'error', base: '/below/', build: { outDir: 'site' } };
    host = await preview({ ...settings, preview: { host: '127.0.0.1', port: 0 } });
  });
  afterAll(() => host?.close());

  test('opens its job against its data', async () => {
    await open(`http://127.0.0.1:${host.httpServer.address().port}/below/`);
    expect(await user.page.evaluate('crossOriginIsolated')).toBe(false);
    expect(await user.page.locator('#knobs :checked').count()).toBe(3);
    expect(existsSync(path('site/licences.txt'))).toBe(true);
  });

  test('runs the first example of every solver from the gallery, with sliders and a plot', async () => {
    const sections = user.page.locator('#examples section').filter({ hasNotText: /^toy/ });
    const names = [];
    for (const section of await sections.all()) {
      await user.page.click('#browse');
      await user.act(() => section.locator('button').first().click());
      names.push(await user.page.inputValue('#solver'));
      expect(await user.page.locator('#plots svg').count(), names.at(-1)).toBeGreaterThan(0);
      if (/: -?\d/.test(await user.text()))
        expect(await user.page.getByRole('slider').count(), names.at(-1)).toBeGreaterThan(0);
    }
    expect(names.toSorted()).toEqual([...command('list').match(/^\S+/gm), 'decay'].sort());
  });

  test('a plugin that needs Node says so when it is picked', async () => {
    await user.act(() => user.page.selectOption('#solver', 'toy'), 'wrong');
    expect(await user.page.textContent('#mistake')).toContain('toy cannot be loaded in a browser');
  });

  test('is not written over other files', () => {
    expect(() => command('explore', '--build', '.')).toThrow(/not an empty folder/);
  });
});
