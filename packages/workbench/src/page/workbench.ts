/** Joins the parts of the page to the job that is open. */
import type { DataResult, Job } from '@spindrift/core';
import { headline, type Pinned } from '@spindrift/report/view';
import type { Catalogue } from '../catalogue.js';
import type { Files, Place } from '../engine/engine-worker.js';
import { byId, element } from './dom.js';
import { onFiles, pathsTo, sorted } from './drops.js';
import { Editor, type Mistake } from './editor.js';
import { fillGallery } from './gallery.js';
import { hasData, variedOf, variedPlaces, withData, withNumber, withVaried } from './job-edits.js';
import { KnobPanel } from './knob-panel.js';
import { knobsOf } from './knobs.js';
import { draftOf, Memory, type Draft } from './memory.js';
import { Plots } from './plots.js';
import { Session } from './session.js';
import { Status } from './status.js';
import { courseOf, showFit, showNumbers } from './tables.js';
import { wireDownloads, wireTheme } from './toolbar.js';

const MOST_PINS = 5;

export class Workbench {
  readonly #memory = new Memory();
  readonly #editor = new Editor(byId('text'), (text) => void this.#session.write(text));
  readonly #status = new Status((line) => this.#editor.goTo(line));
  readonly #plots = new Plots(byId('plots'));
  readonly #course = new Plots(byId('course'));
  readonly #solver = byId<HTMLSelectElement>('solver');
  readonly #session: Session;
  readonly #knobs: KnobPanel;
  #name = '';
  #result?: DataResult;
  #pinned: readonly Pinned[] = [];
  #dropped: Files = {};
  /** The number that was moved last, which names a pin. */
  #moved = '';

  constructor(private readonly catalogue: Catalogue) {
    const session = (this.#session = new Session(catalogue.solvers, {
      changed: () => this.#showJob(),
      started: (what) => {
        this.#status.busy(what === 'fit' ? 'Fitting…' : 'Computing…');
        this.#course.show(undefined, []);
        showFit(undefined);
        this.#showButtons();
      },
      progressed: (fraction) => this.#status.progress(fraction),
      computed: (result, isLast) => this.#showResult(result, isLast),
      improved: (course) => {
        this.#status.say(`Fitting: ${course[course.length - 1].evaluations} evaluations`);
        if (this.#result && course.length > 1) this.#course.show(courseOf(course, this.#result), []);
      },
      stopped: () => {
        this.#status.settle('stopped', 'Stopped.');
        this.#showButtons();
      },
      failed: (mistake) => this.#fail(mistake),
    }));
    this.#knobs = new KnobPanel(byId('knobs'), byId('filter'), byId('defaults'), {
      set: (knob, written) => {
        this.#moved = `${knob.label} = ${written}`;
        void session.edit((job) => withNumber(job, session.filled, knob.place, written));
      },
      vary: (knob, isVaried) => void session.edit((job) => withVaried(job, knob, isVaried)),
    });
    this.#wire();
  }

  /** With the latest edit, the job of a link, the job that the page was made for, or else the gallery. */
  async start(): Promise<void> {
    ({ dropped: this.#dropped, pinned: this.#pinned } = await this.#memory.belongings());
    this.#showPins();
    await this.#openLink(() => this.#memory.draft() ?? this.catalogue.job);
  }

  #wire(): void {
    const session = this.#session;
    const attempt = (work: Promise<void>): void => void work.catch(({ message }: Error) => this.#fail({ message }));
    fillGallery(this.catalogue, {
      openExample: (example) => attempt(this.#open(example)),
      openTask: (solver, task) => attempt(this.#openTask(solver, task)),
    });
    onFiles((files) => attempt(this.#take(files)));
    addEventListener('hashchange', () => attempt(this.#openLink(() => draftOf(location.hash))));
    this.#solver.onchange = () => {
      const { value: solver } = this.#solver;
      if (!this.#solver.selectedOptions[0].parentElement?.matches('.same')) return attempt(this.#openTask(solver));
      this.#pin();
      void session.edit((job) => ({ ...job, solver }));
    };
    const backend = byId<HTMLSelectElement>('backend');
    backend.onchange = () => {
      session.backend = backend.value as Place;
      void session.write(session.text);
    };
    byId('fit').onclick = () => session.fit();
    byId('stop').onclick = () => session.stop();
    byId('pin').onclick = () => this.#pin();
    byId('unload').onclick = () => void session.edit((job) => ({ ...job, fit: undefined }));
    wireDownloads({
      draft: () => ({ name: this.#name, text: session.text }),
      result: () => this.#result,
      figure: () => this.#plots.svg(),
      say: (text) => this.#status.say(text),
    });
    wireTheme();
  }

  async #openLink(find: () => Draft | undefined): Promise<void> {
    let draft: Draft | undefined;
    try {
      draft = find();
    } catch {
      return this.#fail({ message: 'The job in this link is damaged; perhaps only a part of it was copied.' });
    }
    if (draft) await this.#open(draft, true);
    else byId<HTMLDialogElement>('gallery').showModal();
  }

  async #open({ name, text }: Draft, keepsBelongings = false): Promise<void> {
    const { job, examples } = this.catalogue;
    this.#status.busy('Loading…');
    const addresses = Object.entries([job, ...examples].find((entry) => entry?.name === name)?.files ?? {});
    const fetched = addresses.map(async ([path, address]): Promise<[string, Uint8Array][]> => {
      const response = await fetch(address);
      return response.ok ? [[path, new Uint8Array(await response.arrayBuffer())]] : [];
    });
    const files = Object.fromEntries((await Promise.all(fetched)).flat());
    if (!keepsBelongings) this.#keep({}, []);
    [this.#name, this.#moved, this.#result, document.title] = [name, '', undefined, `${name} · Spindrift`];
    this.#session.files = { ...files, ...this.#dropped };
    this.#knobs.reset();
    this.#plots.show(undefined, []);
    showNumbers(undefined);
    await this.#session.write(text.replace(/\r\n?/g, '\n'));
  }

  async #openTask(solver: string, task?: string): Promise<void> {
    task ??= this.catalogue.solvers.find(({ name }) => name === solver)?.tasks[0].name ?? '';
    const request = this.#session.request({ solver, task });
    this.#session.stop();
    this.#status.busy('Loading…');
    await this.#open({ name: `${solver}.yaml`, text: await this.#session.engine.ask((api) => api.example(request)) });
  }

  /** Files that the job names are simply given to it. Of any others, the first that can be read becomes its data. */
  async #take(given: readonly File[]): Promise<void> {
    const session = this.#session;
    const { draft, files } = await sorted(given);
    if (draft) await this.#open(draft);
    const names = Object.keys(files);
    if (names.length === 0) return;
    const { job } = session;
    if (!job) throw new Error('Open a job first, or mend this one; then drop the data on it.');
    const named = names.flatMap((name) => pathsTo(job, name).map((path) => [path, name]));
    // Companions, such as the .DTA of a .DSC, are looked for in the folder of the file that is named.
    const folders = new Set(['', ...named.map(([path, name]) => path.slice(0, -name.length))]);
    const placed = Object.fromEntries(
      [...folders].flatMap((folder) => names.map((name) => [folder + name, files[name]])),
    );
    this.#keep({ ...this.#dropped, ...placed }, this.#pinned);
    session.files = { ...session.files, ...placed };
    if (draft ?? named.length > 0) return session.write(session.text);
    const set = await session.engine.ask((api) => api.dataSet(session.request(job), names));
    await session.edit((own) => withData(own, set));
  }

  #keep(dropped: Files, pinned: readonly Pinned[]): void {
    [this.#dropped, this.#pinned] = [dropped, pinned];
    void this.#memory.keepBelongings({ dropped, pinned });
    this.#showPins();
  }

  #pin(): void {
    const result = this.#result;
    if (!result || this.#pinned.some((pin) => pin.result === result)) return;
    const name = [result.solver, this.#moved].filter(Boolean).join(', ');
    this.#keep(this.#dropped, [...this.#pinned, { name, result }].slice(-MOST_PINS));
  }

  #showPins(): void {
    const chips = this.#pinned.map((pin) => {
      const onclick = (): void =>
        this.#keep(
          this.#dropped,
          this.#pinned.filter((other) => other !== pin),
        );
      return element('button', { onclick, ariaLabel: `Unpin ${pin.name}` }, `${pin.name} ×`);
    });
    byId('pins').replaceChildren(...chips);
    this.#plots.show(this.#result, this.#pinned);
  }

  #showJob(): void {
    const { text, job, filled, schema } = this.#session;
    this.#editor.show(text);
    this.#memory.keepDraft({ name: this.#name, text });
    byId('knobs').inert = !job;
    this.#showButtons();
    if (!job) return;
    this.#showSolvers(job);
    const [varied, canFit] = [variedPlaces(job), hasData(job)];
    this.#knobs.show(schema ? knobsOf(job, filled, schema) : [], ({ place, limits }) =>
      canFit && limits.step === undefined && place[0] !== 'sweep' ? varied.has(place.join()) : undefined,
    );
  }

  #showButtons(): void {
    const { job, isFitting } = this.#session;
    const [isLoaded, count] = job ? [hasData(job), variedOf(job).length] : [false, 0];
    byId<HTMLButtonElement>('fit').disabled = !isLoaded || count === 0 || isFitting;
    byId('unload').hidden = !isLoaded;
    byId('advice').textContent = !isLoaded
      ? 'Drop a data file anywhere to overlay it, and to fit.'
      : count === 0
        ? 'Tick the numbers to vary, and press Fit.'
        : '';
  }

  /** Those that have the job's task are other methods for it. */
  #showSolvers({ solver, task }: Job): void {
    if (this.#solver.dataset.task !== String(task)) {
      this.#solver.dataset.task = String(task);
      const group = (className: string, label: string, isSame: boolean): HTMLElement => {
        const own = this.catalogue.solvers.filter(
          ({ tasks }) => tasks.length > 0 && tasks.some(({ name }) => name === task) === isSame,
        );
        return element('optgroup', { className, label }, ...own.map(({ name }) => element('option', {}, name)));
      };
      this.#solver.replaceChildren(group('same', 'This job, by another method', true), group('', 'Another job', false));
    }
    this.#solver.value = String(solver);
  }

  #showResult(result: DataResult, isLast: boolean): void {
    this.#result = result;
    this.#plots.show(result, this.#pinned);
    if (!isLast) return;
    this.#editor.mark();
    this.#status.settle('done', headline(result).join(' · '));
    showNumbers(result);
    showFit(result);
  }

  #fail(mistake: Mistake): void {
    this.#status.fail(mistake);
    this.#editor.mark(mistake);
    this.#showButtons();
  }
}
