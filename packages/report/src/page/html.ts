/** One page that needs no other file and no network. */
import type { DataResult } from '@spindrift/core';
import { stringify } from 'yaml';
import { panelMarkup } from '../draw/figure.js';
import { rampColour } from '../figure/colours.js';
import { panelsOf } from '../figure/panels.js';
import { PAGE_SCRIPT } from '../generated/page-script.js';
import { correlationsOf, headline, otherVariables, parametersOf } from '../parameters.js';

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #111; background: white; max-width: 820px; margin: 2em auto; padding: 0 1em }
h1 { margin-bottom: 0 } h2 { font-size: 1.15em; margin-top: 1.8em }
figure { margin: 1em 0; break-inside: avoid }
figure svg { display: block; width: 100%; height: auto; cursor: crosshair; user-select: none; touch-action: pan-y }
figcaption, .details { color: #555; font-size: 0.9em } output { float: right }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 0.2em 0.8em; text-align: left; border-bottom: 1px solid #ddd } #correlations td { text-align: right }
pre { background: #f5f5f5; padding: 1em; white-space: pre-wrap }
#warnings { border-left: 4px solid #d55e00; padding-left: 1em }
@media print { figcaption { display: none } }`;

const escape = (text: string): string => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
const wrap = (tag: string, texts: readonly string[]): string =>
  texts.map((text) => `<${tag}>${escape(text)}</${tag}>`).join('');
const list = (items: readonly string[] = []): string => (items.length > 0 ? `<ul>${wrap('li', items)}</ul>` : '');
const section = (title: string, body: string): string =>
  body && `<section id="${title.toLowerCase()}"><h2>${title}</h2>\n${body}\n</section>`;

function table(heads: readonly string[], rows: readonly string[]): string {
  if (rows.length === 0) return '';
  return `<table>${[wrap('th', heads), ...rows].map((row) => `<tr>${row}</tr>`).join('\n')}</table>`;
}

function parameters(result: DataResult): string {
  const all = parametersOf(result);
  const heads = ['Name', 'Value ± standard error', ...(all.some(({ limits }) => limits) ? ['95 % limits'] : [])];
  return table(
    heads,
    all.map(({ name, value, limits }) => wrap('td', [name, value, limits].slice(0, heads.length))),
  );
}

function correlations(result: DataResult): string {
  const names = parametersOf(result).map(({ name }) => name);
  const cell = (value: number): string =>
    Math.abs(value) <= 1.001
      ? `<td style="background: rgb(${rampColour('diverging', 0.5 + value / 5).join()})">${value.toFixed(3)}</td>`
      : '<td>?</td>';
  const rows = correlationsOf(result).map((row, i) => wrap('th', [names[i]]) + row.map(cell).join(''));
  return table(['', ...names], rows);
}

export function page(result: DataResult): string {
  const { job, citations = [], versions = {} } = result.provenance;
  const [title, details] = headline(result);
  const software = Object.entries(versions).map((entry) => entry.join(' '));
  const panels = panelsOf(result);
  const caption = '<figcaption>Drag to zoom, double-click to reset. <output></output></figcaption>';
  return [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">',
    `${wrap('title', [title])}<link rel="icon" href="data:,"><style>${STYLE}</style></head><body>`,
    `${wrap('h1', [title])}<p class="details">${escape([details, ...software].filter(Boolean).join(' · '))}</p>`,
    section('Warnings', list(result.warnings)),
    section('Parameters', parameters(result)),
    ...panels.map((panel) => `<figure><div>${panelMarkup(panel)}</div>${caption}</figure>`),
    section('Correlations', correlations(result)),
    section(
      'Variables',
      table(
        ['Name', 'Values'],
        otherVariables(result).map((row) => wrap('td', row)),
      ),
    ),
    section('Job', job ? wrap('pre', [stringify(job, { aliasDuplicateObjects: false })]) : ''),
    section('Cite', list([...citations, ...(versions.spindrift ? [`Spindrift, version ${versions.spindrift}`] : [])])),
    `<script type="application/json" id="panels">${JSON.stringify(panels).replaceAll('<', '\\u003c')}</script>`,
    `<script>${PAGE_SCRIPT}</script>`,
    '</body></html>\n',
  ]
    .filter(Boolean)
    .join('\n');
}
