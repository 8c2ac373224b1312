/** The examples, and every task's own job to start from. */
import type { Catalogue, JobEntry } from '../catalogue.js';
import { byId, element } from './dom.js';

export interface GalleryActions {
  openExample(example: JobEntry): void;
  openTask(solver: string, task: string): void;
}

const solverOf = ({ text }: JobEntry): string | undefined => /^solver: *['"]?([\w-]+)/m.exec(text)?.[1];

/** Its file's name without number and ending, and the first sentence of its opening comment. */
function wordsOf({ name, text }: JobEntry): [string, string] {
  const comment = (/^(#.*\n)*/.exec(text)?.[0] ?? '').replace(/^# ?/gm, '').replaceAll('\n', ' ');
  return [
    name.replace(/^.*\/(\d+-)?|\.\w+$/g, '').replaceAll('-', ' '),
    /^.*?\.(?= [A-Z`]| $)/.exec(comment)?.[0] ?? comment,
  ];
}

export function fillGallery({ solvers, examples }: Catalogue, actions: GalleryActions): void {
  const dialog = byId<HTMLDialogElement>('gallery');
  const card = (value: string, [title, about]: [string, string], open: () => void): HTMLElement => {
    const onclick = (): void => {
      dialog.close();
      open();
    };
    return element('button', { value, onclick }, element('b', {}, title), about && element('span', {}, about));
  };
  const sections = solvers
    .filter(({ tasks }) => tasks.length > 0)
    .map(({ name, summary, tasks }) => {
      const isElsewhere = (example: JobEntry): number => Number(!example.name.startsWith(`${name}/`));
      const own = examples
        .filter((example) => solverOf(example) === name)
        .sort((a, b) => isElsewhere(a) - isElsewhere(b));
      const starts = tasks.map((task) =>
        Object.assign(
          card(`${name} ${task.name}`, [task.name, ''], () => actions.openTask(name, task.name)),
          { title: task.summary },
        ),
      );
      return element(
        'section',
        {},
        element('h3', {}, name, element('small', {}, summary)),
        element(
          'div',
          { className: 'cards' },
          ...own.map((one) => card(one.name, wordsOf(one), () => actions.openExample(one))),
        ),
        element('div', { className: 'starts' }, 'Or start from a task:', ...starts),
      );
    });
  byId('examples').replaceChildren(...sections);
  const search = byId<HTMLInputElement>('search');
  search.oninput = () => {
    for (const section of sections)
      section.hidden = !section.textContent?.toLowerCase().includes(search.value.toLowerCase());
  };
  byId('browse').onclick = () => dialog.showModal();
}
