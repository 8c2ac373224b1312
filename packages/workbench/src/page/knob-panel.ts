/** A slider, a typed value and a tick for each number. Rows stay while their numbers change, so a drag is not broken. */
import { element } from './dom.js';
import type { Knob } from './knobs.js';
import { travelOf, type Travel } from './travel.js';

export interface KnobActions {
  /** `written` is a number with its unit. */
  set(knob: Knob, written: string): void;
  vary(knob: Knob, isVaried: boolean): void;
}

/** Whether each knob is varied in a fit; undefined if it cannot be. */
export type Ticks = (knob: Knob) => boolean | undefined;

const MOST_ROWS = 120;

const spelled = (value: number, unit: string): string => `${Number(value.toPrecision(7))} ${unit}`.trim();

class Row {
  readonly root: HTMLElement;
  readonly #slider = element('input', { type: 'range', min: '0', step: '1' });
  readonly #typed = element('input', { type: 'text', spellcheck: false, autocomplete: 'off' });
  readonly #tick = element('input', { type: 'checkbox' });
  #travel: Travel;
  #widening = 1;
  #isHeld = false;

  constructor(
    private knob: Knob,
    actions: KnobActions,
  ) {
    const [slider, typed, tick] = [this.#slider, this.#typed, this.#tick];
    this.#travel = travelOf(knob);
    [slider.ariaLabel, typed.ariaLabel, tick.ariaLabel] = [knob.path, `${knob.path}, typed`, `Vary ${knob.path}`];
    const title = [knob.path, knob.description].filter(Boolean).join('\n');
    this.root = element('div', { className: 'knob' }, tick, element('span', { title }, knob.label), typed, slider);

    slider.oninput = () => {
      typed.value = spelled(this.#travel.valueAt(slider.valueAsNumber), this.knob.unit);
      actions.set(this.knob, typed.value);
    };
    slider.onpointerdown = () => (this.#isHeld = true);
    slider.onpointercancel = () => (this.#isHeld = false);
    // One that is let go at its end moves its range there, and reaches further.
    slider.onpointerup = slider.onkeyup = () => {
      this.#isHeld = false;
      const [position, value] = [slider.valueAsNumber, this.#travel.valueAt(slider.valueAsNumber)];
      if (value === 0 || (position > 0 && position < this.#travel.steps)) return;
      this.#travel = travelOf({ ...this.knob, value }, (this.#widening = Math.min(8, 2 * this.#widening)));
      this.#place(value);
    };
    typed.onchange = () => {
      const text = typed.value.trim();
      if (text === '') typed.value = spelled(this.knob.value, this.knob.unit);
      else actions.set(this.knob, Number.isFinite(Number(text)) ? `${text} ${this.knob.unit}`.trim() : text);
    };
    tick.onchange = () => actions.vary(this.knob, tick.checked);
  }

  show(knob: Knob, isVaried: boolean | undefined): void {
    const [old, position] = [this.knob, this.#travel.positionOf(knob.value)];
    this.knob = knob;
    this.root.classList.toggle('default', knob.isDefault);
    [this.#tick.checked, this.#tick.disabled] = [isVaried ?? false, isVaried === undefined];
    if (this.#isHeld) return;
    if (knob.unit !== old.unit || !(position > -0.5 && position < this.#travel.steps + 0.5))
      [this.#travel, this.#widening] = [travelOf(knob), 1];
    this.#place(knob.value);
    if (document.activeElement !== this.#typed || knob.value !== old.value)
      this.#typed.value = spelled(knob.value, knob.unit);
  }

  #place(value: number): void {
    this.#slider.max = String(this.#travel.steps);
    this.#slider.valueAsNumber = Math.round(this.#travel.positionOf(value));
    this.#slider.ariaValueText = spelled(value, this.knob.unit);
  }
}

export class KnobPanel {
  #rows = new Map<string, Row>();
  #layout = '';
  #shown: [readonly Knob[], Ticks] = [[], () => undefined];

  constructor(
    private readonly root: HTMLElement,
    private readonly filter: HTMLInputElement,
    private readonly withDefaults: HTMLInputElement,
    private readonly actions: KnobActions,
  ) {
    filter.oninput = withDefaults.onchange = () => this.show(...this.#shown);
  }

  /** Forgets the ranges of the sliders, for another job. */
  reset(): void {
    this.#rows.clear();
    this.#layout = '';
  }

  show(all: readonly Knob[], ticks: Ticks): void {
    this.#shown = [all, ticks];
    const wanted = this.filter.value.trim().toLowerCase();
    const matching = all.filter(
      ({ path, isDefault }) =>
        path.toLowerCase().includes(wanted) && (!isDefault || this.withDefaults.checked || wanted),
    );
    const knobs = matching.slice(0, MOST_ROWS);
    this.#rows = new Map(knobs.map((knob) => [knob.path, this.#rows.get(knob.path) ?? new Row(knob, this.actions)]));
    for (const knob of knobs) this.#rows.get(knob.path)?.show(knob, ticks(knob));

    const layout = `${matching.length} ${knobs.map(({ path }) => path).join(' ')}`;
    if (layout === this.#layout) return;
    this.#layout = layout;
    const groups = new Map<string, HTMLElement>();
    for (const { group, path } of knobs) {
      if (!groups.has(group)) groups.set(group, element('fieldset', {}, element('legend', {}, group)));
      groups.get(group)?.append(this.#rows.get(path)?.root ?? '');
    }
    const left = matching.length - knobs.length;
    const note =
      left > 0
        ? `${left} more: find them by name.`
        : knobs.length === 0
          ? 'No numbers to show. The job may leave them to its defaults, or keep them in a file.'
          : '';
    const focused = document.activeElement;
    this.root.replaceChildren(...groups.values(), element('p', { className: 'hint' }, note));
    if (focused instanceof HTMLElement && this.root.contains(focused)) focused.focus();
  }
}
