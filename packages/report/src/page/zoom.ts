/** The script of the report's page. The build bundles it, with the drawing code, into `generated/page-script.ts`. */
import type { Panel } from '../figure/panel.js';
import { PanelView } from './panel-view.js';

// JSON has null for NaN.
const panels = JSON.parse(
  document.getElementById('panels')?.textContent ?? '[]',
  (_, value: unknown) => value ?? NaN,
) as Panel[];
document.querySelectorAll('figure').forEach((figure, i) => {
  const [holder, readout] = [figure.querySelector('div'), figure.querySelector('output')];
  if (holder && readout) new PanelView(holder, readout).show(panels[i]);
});
