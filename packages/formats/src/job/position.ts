/** `file:line:column`, both counted from 1. */
export function position(name: string, text: string, offset: number): string {
  let [line, start] = [1, 0];
  for (let end; (end = text.indexOf('\n', start)) >= 0 && end < offset; start = end + 1) line++;
  return `${name}:${line}:${offset - start + 1}`;
}
