import type { OutputFormat } from '@spindrift/core';
import { portableFormats } from './formats.js';
import { png } from './png.node.js';

export { summary, toHtml, toSvg } from './index.js';

/** The formats that show a result. Outside Node there is no PNG. */
export const figureFormats: readonly OutputFormat[] = [...portableFormats, png];
