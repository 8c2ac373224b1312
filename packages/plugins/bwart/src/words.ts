/** Numbers in messages. */
export const rounded = (value: number, digits = 2): number => Number(value.toPrecision(digits));
export const percent = (fraction: number): string => `${rounded(100 * fraction)} %`;

export function writtenTime(seconds: number): string {
  const units = [
    ['s', 1],
    ['ms', 1e-3],
    ['us', 1e-6],
    ['ns', 1e-9],
  ] as const;
  const [unit, size] = units.find(([, least]) => seconds >= least) ?? ['ps', 1e-12];
  return `${rounded(seconds / size, 3)} ${unit}`;
}
