/** The drawing code, for a page that shows results as they come. */
import type { Panel } from './figure/panel.js';

export { figureOf, type Pinned } from './figure/overlay.js';
export type { Panel };
export { PanelView } from './page/panel-view.js';
export { correlationsOf, headline, otherVariables, parametersOf } from './parameters.js';

/** As the text of an SVG file. */
export async function panelsToSvg(panels: readonly Panel[]): Promise<string> {
  return (await import('./draw/figure.js')).figureFile(panels);
}
