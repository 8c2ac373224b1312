/** Split at blanks and semicolons, and at commas unless those are decimal ones. */
export function fieldsOf(line: string): string[] {
  const fields = line.split(/[\s;]+/).filter(Boolean);
  const hasDecimalCommas = fields.every(
    (field) => !field.includes(',') || /^[^\d,]?\d*,\d+(?:[ed]\D?\d+)?$/i.test(field),
  );
  return (hasDecimalCommas ? fields : line.split(/[\s;,]+/)).map((field) => field.replaceAll('"', '')).filter(Boolean);
}
