/** `spindrift explore` in a process of its own, and Chromium on its page. */
import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { chromium } from 'playwright-core';
import { ROOT } from '../../tools/packages.mjs';

export const SPINDRIFT = `${ROOT}bin/spindrift.js`;

export async function explore(args, cwd) {
  const child = spawn(process.execPath, [SPINDRIFT, 'explore', ...args, '--no-open'], { cwd });
  const errors = [];
  child.stderr.on('data', (chunk) => errors.push(chunk));
  const ended = once(child, 'close').then(() => Promise.reject(new Error(errors.join(''))));
  const [line] = await Promise.race([once(child.stdout, 'data'), ended]);
  return { address: String(line).trim(), stop: () => child.kill() };
}

export function launch() {
  const executablePath = execSync('command -v chromium', { encoding: 'utf8' }).trim();
  return chromium.launch({ executablePath, args: ['--enable-unsafe-webgpu', '--use-webgpu-adapter=swiftshader'] });
}

/** What a user does on the page. */
export async function visit(browser, address, settings = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...settings });
  const page = await context.newPage();
  const [requests, errors] = [[], []];
  context.on('request', (request) => requests.push(request.url()));
  page.on('pageerror', (error) => errors.push(error.message));
  page.setDefaultTimeout(120_000);
  await page.goto(address);
  const settled = async (state = 'done') => {
    await page.waitForSelector(state === 'done' ? '[data-state=done], [data-state=wrong]' : `[data-state=${state}]`);
    if (state === 'done' && (await page.textContent('#mistake'))) throw new Error(await page.textContent('#mistake'));
    await page.evaluate('new Promise(requestAnimationFrame)');
  };
  /** Does something that starts a run, and waits for the end of that. */
  const act = async (action, state = 'done') => {
    await page.evaluate('delete document.body.dataset.state');
    await action();
    await settled(state);
  };
  const download = async (button) => {
    const [file] = await Promise.all([page.waitForEvent('download'), page.click(button)]);
    return readFileSync(await file.path(), 'utf8');
  };
  return {
    page,
    requests,
    errors,
    settled,
    act,
    download,
    text: () => download('#save-job'),
    result: async () => JSON.parse(await download('#save-json')),
    typed: (path) => page.getByLabel(`${path}, typed`, { exact: true }),
    slider: (path) => page.getByRole('slider', { name: path, exact: true }),
    async write(text) {
      await page.click('.cm-content');
      await page.keyboard.press('Control+a');
      await page.keyboard.insertText(text);
    },
    async drop(...paths) {
      const files = paths.map((path) => [basename(path), [...readFileSync(path)]]);
      const dataTransfer = await page.evaluateHandle((all) => {
        const transfer = new globalThis.DataTransfer();
        for (const [name, bytes] of all) transfer.items.add(new File([Uint8Array.from(bytes)], name));
        return transfer;
      }, files);
      await page.dispatchEvent('#plots', 'drop', { dataTransfer });
    },
  };
}
