import type { DataResult } from '@spindrift/core';
import { mainPanels } from '../figure/panels.js';
import { headline, otherVariables, parametersOf } from '../parameters.js';
import { printable } from '../words.js';
import { terminalPlot } from './plot.js';

const MOST_VARIABLES = 24;
const WIDEST_PLOT = 100;

/** For a terminal of `width` columns: the variables, the first plot and, last, the parameters of a fit. */
export function summary(result: DataResult, width = 80): string {
  const table = (rows: string[][]): string[] => {
    const widest = Math.max(...rows.map(([name]) => name.length));
    return rows.map(([name, ...rest]) => printable(`  ${name.padEnd(widest)}  ${rest.join('  ')}`).trimEnd());
  };
  const [title, details] = headline(result);
  const variables = otherVariables(result);
  const lines = [printable(details ? `${title} (${details})` : title), ...table(variables.slice(0, MOST_VARIABLES))];
  if (variables.length > MOST_VARIABLES) lines.push(`  and ${variables.length - MOST_VARIABLES} more`);
  const panel = mainPanels(result).at(0);
  if (panel) lines.push('', ...terminalPlot(panel, Math.min(width, WIDEST_PLOT)));
  const parameters = parametersOf(result).map(({ name, value, limits }) => [
    name,
    value,
    limits && `(95 %: ${limits})`,
  ]);
  if (parameters.length > 0) lines.push('', 'Fitted parameters', ...table(parameters));
  return `${lines.join('\n')}\n`;
}
