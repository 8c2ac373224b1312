/** The figure: the result's panels, with the pinned curves over them. */
import type { DataResult } from '@spindrift/core';
import { figureOf, PanelView, panelsToSvg, type Panel, type Pinned } from '@spindrift/report/view';
import { element } from './dom.js';

export class Plots {
  #views: { readonly figure: HTMLElement; readonly view: PanelView }[] = [];
  #panels: readonly Panel[] = [];
  #next?: () => Panel[];

  constructor(private readonly root: HTMLElement) {}

  /** Of several results within one frame, only the last is drawn. */
  show(result: DataResult | undefined, pinned: readonly Pinned[]): void {
    if (!this.#next) requestAnimationFrame(() => this.#draw());
    this.#next = () => (result ? figureOf(result, pinned) : []);
  }

  svg(): Promise<string> | undefined {
    return this.#panels.length > 0 ? panelsToSvg(this.#panels) : undefined;
  }

  #draw(): void {
    const next = this.#next;
    this.#next = undefined;
    this.#panels = next?.() ?? [];
    for (const { figure } of this.#views.splice(this.#panels.length)) figure.remove();
    this.#panels.forEach((panel, index) => {
      const { view, figure } = (this.#views[index] ??= this.#add());
      figure.ariaLabel = `${panel.y.name} against ${panel.x.name || 'nothing'}`;
      view.show(panel);
    });
  }

  #add(): { figure: HTMLElement; view: PanelView } {
    const [holder, readout] = [element('div'), element('output', { ariaLive: 'off' })];
    const figure = element('figure', {}, holder, element('figcaption', {}, readout));
    this.root.append(figure);
    return { figure, view: new PanelView(holder, readout) };
  }
}
