/** The attached `_system.yaml`, which other solvers take. */
export const SYSTEM_FILE = '_system.yaml';

export const rounded = (value: number): number => Number(value.toPrecision(12));

export const inWavenumbers = (value: number): string => `${rounded(value)} cm-1`;

/** Each entry on one line, in the JSON that YAML includes. */
export function systemFile(title: string, spins: readonly object[], terms: readonly object[]): string {
  const list = (key: string, entries: readonly object[]): string[] =>
    entries.length > 0 ? [`  ${key}:`, ...entries.map((entry) => `    - ${JSON.stringify(entry)}`)] : [];
  return [`# ${title}`, 'system:', ...list('spins', spins), ...list('terms', terms), ''].join('\n');
}
