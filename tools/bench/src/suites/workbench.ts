import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import type { Suite, Trial } from '../suite.js';

const inCheckout = (path: string): string => fileURLToPath(new URL(`../../../../${path}`, import.meta.url));
const [FRAMES, WANTED_A_SECOND] = [60, 15];

/** In the page: moves the slider to and fro at every frame of the screen, until so many new curves were drawn. */
async function drag([path, frames]: readonly [string, number]): Promise<number[]> {
  const slider = document.querySelector(`[aria-label="${path}"]`) as HTMLInputElement;
  const curve = (): string | null | undefined =>
    document.querySelector('#plots [aria-label=line] path')?.getAttribute('d');
  let [drawn, last] = [0, curve()];
  for (let frame = 0; drawn < frames; frame++) {
    slider.valueAsNumber = 80 + Math.abs((frame % 80) - 40);
    slider.dispatchEvent(new Event('input'));
    await new Promise(requestAnimationFrame);
    if (curve() !== last) [drawn, last] = [drawn + 1, curve()];
  }
  return [drawn];
}

async function dragging(path: string): Promise<Trial> {
  const { chromium } = await import('playwright-core');
  const words = ['packages/cli/bin/spindrift.js', 'examples/sle/01-nitroxide.yaml'].map(inCheckout);
  const server = spawn(process.execPath, [words[0], 'explore', words[1], '--no-open']);
  const [address] = (await once(server.stdout, 'data')) as Buffer[];
  const browser = await chromium.launch({ executablePath: execSync('command -v chromium').toString().trim() });
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(address.toString().trim());
  await page.waitForSelector('[data-state=done] .knob');
  return {
    run: () => page.evaluate(drag, [path, FRAMES] as const),
    async dispose() {
      server.kill();
      await browser.close();
    },
  };
}

export const workbench: Suite = {
  solver: 'workbench',
  workloads: ['system.motion.correlationTime', 'system.terms.0.tensor.2'].map((path) => ({
    name: `${FRAMES} frames of ${path}`,
    prepare: () => dragging(path),
    baselines: [
      {
        name: `${WANTED_A_SECOND} frames a second`,
        goal: 1,
        tolerance: null,
        measure: () => Promise.resolve({ seconds: FRAMES / WANTED_A_SECOND, values: [] }),
      },
    ],
  })),
};
