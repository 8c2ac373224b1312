/** The line over the figure: what runs, how far it is, or what is wrong. */
import { byId, element } from './dom.js';
import type { Mistake } from './editor.js';

/** A run shorter than this shows no progress, which would only flicker. */
const QUIET_MILLISECONDS = 300;

export class Status {
  readonly #bar = byId<HTMLProgressElement>('progress');
  #timer?: number;

  constructor(private readonly goTo: (line: number) => void) {}

  busy(text: string): void {
    document.body.dataset.state = 'running';
    this.#timer ??= window.setTimeout(() => {
      this.#bar.removeAttribute('value');
      [this.#bar.hidden, byId('stop').hidden] = [false, false];
      this.say(text);
    }, QUIET_MILLISECONDS);
  }

  progress(fraction: number): void {
    if (fraction > 0) this.#bar.value = fraction;
  }

  say(text: string): void {
    byId('status').textContent = text;
  }

  /** Nothing runs any more. */
  settle(state: 'done' | 'stopped', text: string): void {
    this.#rest(state);
    byId('mistake').replaceChildren();
    this.say(text);
  }

  fail({ message, line }: Mistake): void {
    this.#rest('wrong');
    this.say('');
    const jump = line !== undefined && element('button', { onclick: () => this.goTo(line) }, `Line ${line}`);
    byId('mistake').replaceChildren(element('p', {}, jump, message));
  }

  #rest(state: string): void {
    clearTimeout(this.#timer);
    [this.#timer, this.#bar.hidden, byId('stop').hidden] = [undefined, true, true];
    document.body.dataset.state = state;
  }
}
