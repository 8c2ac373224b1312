const WIDEST_NAME = 30;

function wrapped(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S(?:.{0,${width - 1}}(?=\\s|$)|\\S*)`, 'g')) ?? [''];
}

/** Names on the left, and their texts wrapped on the right. */
export function twoColumns(rows: readonly (readonly [name: string, text: string])[]): string {
  const indent = Math.min(WIDEST_NAME, Math.max(...rows.map(([name]) => name.length))) + 2;
  const width = Math.max(30, Math.min(process.stdout.columns || Infinity, 120) - indent - 1);
  return rows
    .flatMap(([name, text]) =>
      wrapped(text, width).map((line, i) => `${i === 0 ? `${name} ` : ''}`.padEnd(indent) + line),
    )
    .map((line) => line.trimEnd())
    .join('\n');
}
