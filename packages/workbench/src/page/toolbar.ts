/** The buttons that take something away from the page, and the choice of light or dark. */
import { variable, type DataResult } from '@spindrift/core';
import { dataFormats } from '@spindrift/formats';
import { byId, download } from './dom.js';
import { linkTo, type Draft } from './memory.js';

export interface Offer {
  draft(): Draft;
  result(): DataResult | undefined;
  figure(): Promise<string> | undefined;
  say(text: string): void;
}

export function wireDownloads(offer: Offer): void {
  const named = (ending: string): string => `${offer.draft().name.replace(/^.*\/|\.\w+$/g, '') || 'job'}${ending}`;
  const save = async (ending: string): Promise<void> => {
    const result = offer.result();
    if (!result) return offer.say('There is no result yet.');
    // Coming from another thread, the variables have lost their way of becoming JSON.
    const variables = Object.fromEntries(Object.entries(result.variables).map(([name, own]) => [name, variable(own)]));
    const content = await dataFormats.find((format) => format.ending === ending)?.write({ ...result, variables });
    const parts = typeof content === 'string' || content instanceof Uint8Array ? [content] : [...(content ?? [])];
    download(named(ending), parts as BlobPart[]);
  };
  const on = (id: string, work: () => Promise<void> | void): void => {
    byId(id).onclick = () =>
      Promise.resolve()
        .then(work)
        .catch((error: Error) => offer.say(error.message));
  };
  on('save-job', () => download(named('.yaml'), [offer.draft().text]));
  on('save-json', () => save('.json'));
  on('save-csv', () => save('.csv'));
  on('save-figure', async () => {
    const svg = await offer.figure();
    if (svg) download(named('.svg'), [svg]);
    else offer.say('There is no figure to save.');
  });
  on('link', async () => {
    history.replaceState(null, '', linkTo(offer.draft()));
    const isCopied = await navigator.clipboard?.writeText(location.href).then(
      () => true,
      () => false,
    );
    offer.say(
      `${isCopied ? 'The link is copied.' : 'The address of this page is the link.'} It holds the job, but no dropped file.`,
    );
  });
}

export function wireTheme(): void {
  const { style } = document.documentElement;
  byId('theme').onclick = () => {
    const isDark = style.colorScheme
      ? style.colorScheme === 'dark'
      : matchMedia('(prefers-color-scheme: dark)').matches;
    style.colorScheme = isDark ? 'light' : 'dark';
  };
}
