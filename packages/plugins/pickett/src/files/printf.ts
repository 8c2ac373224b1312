/** `%W.Df` */
export function fixed(value: number, width: number, decimals: number): string {
  return value.toFixed(decimals).padStart(width);
}

/** `%W.DE` */
export function scientific(value: number, width: number, decimals: number): string {
  return value
    .toExponential(decimals)
    .replace(/e([+-])(\d)$/, (_, sign: string, digit: string) => `e${sign}0${digit}`)
    .toUpperCase()
    .padStart(width);
}

/** `%Wd` */
export function whole(value: number | string, width: number): string {
  return String(value).padStart(width);
}

/** As `whole`, with a letter for the leading digits of what is too wide: 100 is `A0`, and −10 is `a0`. */
export function lettered(value: number, width: number): string {
  const text = String(value);
  if (text.length <= width) return text.padStart(width);
  const unit = 10 ** (width - 1);
  const letter = Math.floor(Math.abs(value) / unit) - (value < 0 ? 1 : 10);
  if (letter > 25) return '*'.repeat(width);
  return String.fromCharCode((value < 0 ? 97 : 65) + letter) + String(Math.abs(value) % unit).padStart(width - 1, '0');
}

/** So many fields to a line. */
export function wrapped(fields: readonly string[], count: number): string[] {
  return Array.from({ length: Math.ceil(fields.length / count) }, (_, i) =>
    fields.slice(i * count, (i + 1) * count).join(''),
  );
}

export function asText(lines: readonly string[]): string {
  return lines.length > 0 ? `${lines.join('\n')}\n` : '';
}
