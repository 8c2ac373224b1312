/** A panel on a page: a drag zooms, a double click resets, and the pointer's place is read out. */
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

export class PanelView {
  #shown?: { readonly panel: Panel; readonly drawing: Drawing };
  #view: View = {};
  #drag?: { readonly from: DOMPoint; readonly outline: Element };

  constructor(
    private readonly holder: HTMLElement,
    readout: HTMLElement,
  ) {
    const on = (
      type: 'pointerdown' | 'pointermove' | 'pointerup',
      act: (at: DOMPoint, event: PointerEvent, panel: Panel, drawing: Drawing) => void,
    ): void =>
      holder.addEventListener(type, (event) => {
        if (this.#shown) act(pointOf(event, this.#shown.drawing), event, this.#shown.panel, this.#shown.drawing);
      });
    on('pointerdown', (from, { button, pointerId }, _, { svg }) => {
      if (button !== 0) return;
      holder.setPointerCapture(pointerId);
      this.#drag = { from, outline: add(svg, 'path', { fill: '#0072b222', stroke: '#0072b2' }) };
    });
    on('pointermove', (to, _, panel, drawing) => {
      const [x, y] = valuesAt(to, panel, drawing);
      readout.textContent = `${spoken(x, panel.x)}, ${spoken(y, panel.y)}`;
      this.#drag?.outline.setAttribute(
        'd',
        `M${this.#drag.from.x},${this.#drag.from.y}H${to.x}V${to.y}H${this.#drag.from.x}z`,
      );
    });
    on('pointerup', (to, _, panel, drawing) => {
      if (!this.#drag) return;
      const { from, outline } = this.#drag;
      outline.remove();
      this.#drag = undefined;
      const [start, end] = [from, to].map((point) => valuesAt(point, panel, drawing));
      const x = Math.abs(to.x - from.x) > LEAST_DRAG ? rangeBetween(start[0], end[0]) : undefined;
      const y = Math.abs(to.y - from.y) > LEAST_DRAG ? rangeBetween(start[1], end[1]) : undefined;
      if (x || y) this.#draw(panel, { x: x ?? drawing.x, y: y ?? (panel.map && drawing.y) });
    });
    holder.addEventListener('dblclick', () => this.#shown && this.#draw(this.#shown.panel, {}));
  }

  /** The zoom stays while the axes do. */
  show(panel: Panel): void {
    const axes = (own?: Panel): string => JSON.stringify([own?.x, own?.y]);
    this.#draw(panel, axes(panel) === axes(this.#shown?.panel) ? this.#view : {});
  }

  #draw(panel: Panel, view: View): void {
    const drawing = drawPanel(document, panel, view);
    [this.#shown, this.#view] = [{ panel, drawing }, view];
    this.holder.replaceChildren(drawing.svg);
  }
}

/** In the drawing's own pixels, and within its frame. */
function pointOf({ clientX, clientY }: MouseEvent, { svg, box }: Drawing): DOMPoint {
  const { left, top, width } = svg.getBoundingClientRect();
  const within = (offset: number, start: number, size: number): number =>
    Math.max(start, Math.min(start + size, (offset * WIDTH) / width));
  return new DOMPoint(within(clientX - left, box.x, box.width), within(clientY - top, box.y, box.height));
}

function valuesAt({ x, y }: DOMPoint, panel: Panel, drawing: Drawing): [number, number] {
  const { box } = drawing;
  return [
    valueAt((x - box.x) / box.width, panel.x, drawing.x),
    valueAt(1 - (y - box.y) / box.height, panel.y, drawing.y),
  ];
}

function spoken(value: number, axis: Axis): string {
  return axis.categories?.[Math.round(value)] ?? withUnit(rounded(value), typesetUnit(axis.unit));
}
