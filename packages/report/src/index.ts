export { portableFormats as figureFormats, toHtml } from './formats.js';
export { toSvg } from './svg.js';
export { summary } from './terminal/summary.js';
