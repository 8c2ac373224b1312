/** The job as text. */
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';

export interface Mistake {
  readonly message: string;
  /** Both count from 1. */
  readonly line?: number;
  readonly column?: number;
}

const COLOURS = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--faint)' },
  { tag: tags.definition(tags.propertyName), color: 'var(--accent)' },
]);

export class Editor {
  readonly #view: EditorView;
  #isMarked = false;

  /** `onEdit` is called for what the user types, and not for `show`. Tab leaves the editor, as on any form. */
  constructor(parent: HTMLElement, onEdit: (text: string) => void) {
    const extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      yaml(),
      syntaxHighlighting(COLOURS),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'The job as text' }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (docChanged && !transactions.some((own) => own.isUserEvent('shown'))) onEdit(state.doc.toString());
      }),
    ];
    this.#view = new EditorView({ parent, extensions });
  }

  /** Only what differs is replaced, so that the cursor and the scroll stay. */
  show(text: string): void {
    const old = this.#view.state.doc.toString();
    if (old === text) return;
    let [from, tail] = [0, 0];
    while (old[from] === text[from]) from++;
    const most = Math.min(old.length, text.length) - from;
    while (tail < most && old[old.length - 1 - tail] === text[text.length - 1 - tail]) tail++;
    const changes = { from, to: old.length - tail, insert: text.slice(from, text.length - tail) };
    this.#view.dispatch({ changes, userEvent: 'shown' });
  }

  mark(mistake?: Mistake): void {
    if (!mistake?.line && !this.#isMarked) return;
    const { state } = this.#view;
    const line = mistake?.line ? state.doc.line(Math.min(mistake.line, state.doc.lines)) : undefined;
    const from = line ? Math.min(line.to, line.from + (mistake?.column ?? 1) - 1) : 0;
    const found = line && mistake ? [{ from, to: line.to, severity: 'error', message: mistake.message } as const] : [];
    this.#view.dispatch(setDiagnostics(state, found));
    this.#isMarked = line !== undefined;
  }

  goTo(line: number): void {
    const { doc } = this.#view.state;
    this.#view.dispatch({ selection: { anchor: doc.line(Math.min(line, doc.lines)).from }, scrollIntoView: true });
    this.#view.focus();
  }
}
