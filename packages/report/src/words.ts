/** Names, units and numbers as a reader expects to see them. */

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

export const superscript = (power: number | string): string =>
  String(power).replace(/[-\d]/g, (digit) => (digit === '-' ? '⁻' : SUPERSCRIPTS[Number(digit)]));

/** Control characters are not allowed in XML, and a terminal would obey them. */
export const printable = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ');

export const shortened = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text;

/** `cm-1` as `cm⁻¹`, `us` as `µs`. A pure number has none. */
export function typesetUnit(unit: string): string {
  if (unit === '1') return '';
  return unit
    .replace(/(?<=[a-z])\^?(-?\d+)(?![\d.])/gi, (_, power: string) => superscript(power))
    .replace(/\bu(?=[smTVAWJBN]\b|eV\b)/g, 'µ')
    .replace(/\bangstrom/g, 'Å');
}

/** `correlationTime` as `Correlation time`. Symbols such as `sx` and `chiT` stay as they are. */
export function spelledOut(name: string): string {
  if (!/^[a-z]{4,}([A-Z][a-z]{2,})*\d?$/.test(name)) return name;
  return name[0].toUpperCase() + name.slice(1).replace(/[A-Z\d]/g, (start) => ` ${start.toLowerCase()}`);
}

export function rounded(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return 'missing';
  const number = Number(value.toPrecision(digits));
  const isPlain = number === 0 || (Math.abs(number) >= 1e-4 && Math.abs(number) < 1e6);
  return isPlain ? String(number) : number.toExponential().replace('e+', 'e');
}

/** The error to two digits, and the value to the same place: `3.021 ± 0.014`, `(3.021 ± 0.014)e-9`. */
export function withError(value: number, error: number | undefined): string {
  if (error === undefined || !Number.isFinite(value)) return rounded(value);
  if (!(error > 0 && error < Infinity)) return `${rounded(value)} ± ${error === 0 ? 0 : '?'}`;
  const decade = (number: number): number => Math.floor(Math.log10(number));
  const leading = decade(Math.max(Math.abs(value), error));
  const power = leading < -3 || leading > 5 ? leading : 0;
  const decimals = power + 1 - decade(Number(error.toPrecision(2)));
  if (decimals > 12 || leading < -300) return `${rounded(value, 13)} ± ${rounded(error, 2)}`;
  const both = [value, error].map((number) => (number / 10 ** power).toFixed(Math.max(0, decimals))).join(' ± ');
  return power === 0 ? both : `(${both})e${power}`;
}

export const withUnit = (number: string, unit: string): string =>
  unit === '1' || unit === '' ? number : `${number} ${unit}`;
