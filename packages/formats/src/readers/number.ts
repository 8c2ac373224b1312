const DECIMAL = /^([+-]?(?:\d+[.,]?\d*|[.,]\d+))(?:[ed]([+-]?\d+)|(?<=\.\d*)([+-]\d{3}))?$/i;
const GROUPED =
  /^[+-]?[1-9]\d{0,2}(?:(?:[,'’\u00a0\u2009\u202f]\d{3})+(?:\.\d+)?|(?:[.\u00a0\u2009\u202f]\d{3})+(?:,\d+)?)$/;
const MISSING =
  /^(?:|[-–—?.]+|[+-]?(?:nan|inf|infinity|∞)|n\/?a|null|none|#(?:n\/a|div\/0!|num!|value!|ref!|name\?|null!))$/i;
const LONGEST = 100;

/**
 * A number as people and programs write it, or else NaN: with a decimal point or comma, a typeset minus, full-width
 * digits, or Fortran's `1.0D-3` and `1.0-103`.
 */
export function parseNumber(text: string): number {
  if (text.length > LONGEST) return NaN;
  const ascii = text.replace(/[−–‐‑]/g, '-').replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'));
  const match = DECIMAL.exec(ascii);
  return match ? Number(`${match[1].replace(',', '.')}e${match[2] ?? match[3] ?? 0}`) : NaN;
}

/** `1,234.5`, `1.234,5` or `1 234,5` */
export function hasThousandsMarks(text: string): boolean {
  return text.length <= LONGEST && GROUPED.test(text.replace('−', '-'));
}

/** Whether a field is one of the usual ways to say that there is no value. */
export function saysMissing(text: string): boolean {
  return text.length <= LONGEST && MISSING.test(text);
}
