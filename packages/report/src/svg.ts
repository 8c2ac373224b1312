import { JobError, type DataResult } from '@spindrift/core';
import { mainPanels } from './figure/panels.js';

/** The plots of a result, as the text of an SVG file. */
export async function toSvg(result: DataResult): Promise<string> {
  const panels = mainPanels(result);
  if (panels.length === 0) throw new JobError([], 'this result has nothing to plot');
  return (await import('./draw/figure.js')).figureFile(panels);
}
