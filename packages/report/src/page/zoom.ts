/** The script of the report's page. The build bundles it, with the drawing code, into `generated/page-script.ts`. */
import { drawPanel, WIDTH, type Drawing, type View } from '../draw/draw-panel.js';
import { add } from '../draw/svg-element.js';
import type { Axis, Panel, Range } from '../figure/panel.js';
import { bend, straighten } from '../figure/scales.js';
import { rounded, typesetUnit, withUnit } from '../words.js';

/** A drag shorter than this, in pixels, leaves that axis alone. */
const LEAST_DRAG = 8;

function valueAt(share: number, axis: Axis, range: Range): number {
  const [low, high] = range.map((end) => straighten(end, axis));
  return bend(low + (axis.reverse ? 1 - share : share) * (high - low), axis);
}

/** Undefined once the ends are too close for ticks to tell apart. */
function rangeBetween(a: number, b: number): Range | undefined {
  return Math.abs(a - b) > 1e-10 * Math.abs(a) ? [Math.min(a, b), Math.max(a, b)] : undefined;
}

function makeZoomable(figure: HTMLElement, panel: Panel): void {
  const [holder, readout] = [figure.querySelector('div'), figure.querySelector('output')];
  if (!holder || !readout) return;
  let drawing: Drawing;
  let drag: { from: DOMPoint; outline: Element } | undefined;
  const show = (view: View): void => {
    drawing = drawPanel(document, panel, view);
    holder.replaceChildren(drawing.svg);
  };
  const pointOf = ({ clientX, clientY }: MouseEvent): DOMPoint => {
    const { left, top, width } = drawing.svg.getBoundingClientRect();
    const { box } = drawing;
    const within = (offset: number, start: number, size: number): number =>
      Math.max(start, Math.min(start + size, (offset * WIDTH) / width));
    return new DOMPoint(within(clientX - left, box.x, box.width), within(clientY - top, box.y, box.height));
  };
  const xAt = ({ x }: DOMPoint): number => valueAt((x - drawing.box.x) / drawing.box.width, panel.x, drawing.x);
  const yAt = ({ y }: DOMPoint): number => valueAt(1 - (y - drawing.box.y) / drawing.box.height, panel.y, drawing.y);
  const spoken = (value: number, axis: Axis): string =>
    axis.categories?.[Math.round(value)] ?? withUnit(rounded(value), typesetUnit(axis.unit));

  holder.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    holder.setPointerCapture(event.pointerId);
    drag = { from: pointOf(event), outline: add(drawing.svg, 'path', { fill: '#0072b222', stroke: '#0072b2' }) };
  });
  holder.addEventListener('pointermove', (event) => {
    const to = pointOf(event);
    readout.textContent = `${spoken(xAt(to), panel.x)}, ${spoken(yAt(to), panel.y)}`;
    drag?.outline.setAttribute('d', `M${drag.from.x},${drag.from.y}H${to.x}V${to.y}H${drag.from.x}z`);
  });
  holder.addEventListener('pointerup', (event) => {
    if (!drag) return;
    const [{ from, outline }, to] = [drag, pointOf(event)];
    outline.remove();
    drag = undefined;
    const x = Math.abs(to.x - from.x) > LEAST_DRAG ? rangeBetween(xAt(from), xAt(to)) : undefined;
    const y = Math.abs(to.y - from.y) > LEAST_DRAG ? rangeBetween(yAt(from), yAt(to)) : undefined;
    if (x || y) show({ x: x ?? drawing.x, y: y ?? (panel.map && drawing.y) });
  });
  holder.addEventListener('dblclick', () => show({}));
  show({});
}

// JSON has null for NaN.
const panels = JSON.parse(
  document.getElementById('panels')?.textContent ?? '[]',
  (_, value: unknown) => value ?? NaN,
) as Panel[];
document.querySelectorAll('figure').forEach((figure, i) => makeZoomable(figure, panels[i]));
