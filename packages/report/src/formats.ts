import type { DataResult, OutputFormat } from '@spindrift/core';
import { toSvg } from './svg.js';

/** A result as one HTML page, with zoomable plots, that works offline. */
export async function toHtml(result: DataResult): Promise<string> {
  return (await import('./page/html.js')).page(result);
}

export const portableFormats: readonly OutputFormat[] = [
  { ending: '.svg', write: toSvg },
  { ending: '.html', write: toHtml },
];
