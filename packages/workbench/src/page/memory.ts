/** What outlasts a reload. The address holds the job, so that it is a link; files and pins stay in this browser. */
import type { Pinned } from '@spindrift/report/view';
import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';
import { delMany, get, keys, set } from 'idb-keyval';
import type { Files } from '../engine/engine-worker.js';

export interface Draft {
  /** Of the example or job that it began as, whose files it can read. */
  readonly name: string;
  readonly text: string;
}

export interface Belongings {
  readonly dropped: Files;
  readonly pinned: readonly Pinned[];
}

const LONGEST_JOB = 2 ** 22;
const KEPT_MILLISECONDS = 7 * 86_400_000;

export function linkTo({ name, text }: Draft): string {
  const packed = btoa(strFromU8(deflateSync(strToU8(text)), true));
  const job = packed.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return `#${new URLSearchParams({ name, job }).toString()}`;
}

/** Throws if the link holds a job that is damaged. */
export function draftOf(link: string): Draft | undefined {
  const parts = new URLSearchParams(link.slice(1));
  const job = parts.get('job');
  if (job === null) return undefined;
  const packed = strToU8(atob(job.replaceAll('-', '+').replaceAll('_', '/')), true);
  const text = strFromU8(inflateSync(packed, { out: new Uint8Array(LONGEST_JOB) }));
  return { name: parts.get('name') ?? 'job.yaml', text };
}

/** A browser may refuse storage; then the address alone remembers. */
function quietly<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export class Memory {
  /** This tab's key in the database: the time at which it opened. */
  readonly #tab = Number(quietly(() => (sessionStorage.tab ??= String(Date.now())) as string));
  #timer?: number;

  /** Browsers limit how often an address may change, so it follows a little later. */
  keepDraft(draft: Draft): void {
    const store = (): void =>
      quietly(() => sessionStorage.setItem('draft', JSON.stringify({ draft, link: location.hash })));
    store();
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => {
      history.replaceState(null, '', linkTo(draft));
      store();
    }, 400);
  }

  /** The latest edit if the page was reloaded, or else what its address holds. */
  draft(): Draft | undefined {
    const kept = quietly(
      () => JSON.parse(sessionStorage.getItem('draft') ?? 'null') as { draft: Draft; link: string } | null,
    );
    return kept?.link === location.hash ? kept.draft : draftOf(location.hash);
  }

  async keepBelongings(belongings: Belongings): Promise<void> {
    await quietly(() => set(this.#tab, belongings))?.catch(() => undefined);
  }

  async belongings(): Promise<Belongings> {
    try {
      await delMany((await keys<number>()).filter((tab) => tab !== this.#tab && tab < Date.now() - KEPT_MILLISECONDS));
      return (await get<Belongings>(this.#tab)) ?? { dropped: {}, pinned: [] };
    } catch {
      return { dropped: {}, pinned: [] };
    }
  }
}
