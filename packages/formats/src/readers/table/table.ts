import { JobError, type Reader } from '@spindrift/core';
import { textOf } from '../text-of.js';
import { findHeadings } from './header.js';
import { findLayout, type Layout } from './layout.js';
import { readRows, type Values } from './rows.js';
import { byColumns, byHeadings } from './variables.js';

/** Decimal commas between commas make more columns than the header names, all of whole numbers. */
function checkCommas({ separator, above }: Layout, contents: readonly Values[]): void {
  const named = above.at(0)?.split(',').length ?? 0;
  const found = contents.filter(({ empty }) => !empty).length;
  if (separator !== ',' || named < 2 || found <= named || found > 2 * named) return;
  if (contents.some(({ values }) => values.some((value) => value % 1 !== 0 && !Number.isNaN(value)))) return;
  throw new JobError(
    [],
    `the header names ${named} columns, but the rows have ${found}; with decimal commas, separate them by semicolons`,
  );
}

export const table: Reader = {
  name: 'table',
  summary: 'Columns of text, apart by blanks, tabs, commas or semicolons, after any header',
  extensions: [],
  takesColumns: true,
  read(file, { columns, warn }) {
    const text = textOf(file);
    const layout = findLayout(text, columns ?? [], warn);
    const contents = readRows(
      text,
      layout,
      (i) => columns !== undefined && (columns.at(i)?.name ?? 'skip') === 'skip',
      warn,
    );
    const headings = findHeadings(
      layout,
      contents.map(({ empty }) => empty),
    );
    if (!headings) checkCommas(layout, contents);
    const all = contents.map((column, i) => ({ ...column, name: '', unit: '', ...headings?.[i] }));
    // A blank column without a name is a stray separator, unless `columns` counts it.
    const kept = all.filter(({ empty, name }) => !empty || name !== '');
    return columns ? byColumns(columns.length > kept.length ? all : kept, columns, warn) : byHeadings(kept, warn);
  },
};
