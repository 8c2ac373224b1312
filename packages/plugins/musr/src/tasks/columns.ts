export const DAT = { '.dat': 'Columns of text: the time in µs, the asymmetry and, for data, its error' };

/** The text of a `.dat` file. */
export function columns(time: ArrayLike<number>, asymmetry: ArrayLike<number>, error?: ArrayLike<number>): string {
  const rows = Array.from(time, (t, i) =>
    [t, asymmetry[i], ...(error ? [error[i]] : [])].map((x) => Number(x.toPrecision(12))).join(' '),
  );
  return `# time (us)  asymmetry${error ? '  error' : ''}\n${rows.join('\n')}\n`;
}
