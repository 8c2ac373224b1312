import { JobError, type OutputFormat } from '@spindrift/core';
import { toSvg } from './svg.js';

/** 2040 pixels across: 300 dots to the inch at the width of a journal's page. */
const ZOOM = 3;

async function render(svg: string) {
  const { Resvg } = await import('@resvg/resvg-js').catch(() => {
    throw new JobError([], 'PNG output needs an optional package: npm install @resvg/resvg-js');
  });
  return new Resvg(svg, { fitTo: { mode: 'zoom', value: ZOOM }, logLevel: 'off' }).render();
}

export const png: OutputFormat = {
  ending: '.png',
  async check() {
    // Without a font, resvg leaves out all text in silence.
    const letter = '<svg xmlns="http://www.w3.org/2000/svg" width="12" height="12"><text y="12">X</text></svg>';
    if (!(await render(letter)).pixels.some((byte) => byte > 0))
      throw new JobError(
        [],
        'PNG output needs a font, and this machine has none; install one, such as Liberation Sans',
      );
  },
  write: async (result) => (await render(await toSvg(result))).asPng(),
};
