import { JobError } from '@spindrift/core';

/** What the bytes 0x80 to 0x9F mean in Windows-1252. Some versions of Node decode that label as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** By the byte-order mark or, without one, by the zero byte that UTF-16 puts beside every ASCII character. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 1024);
  const [even, odd] = [0, 1].map((parity) => head.filter((byte, i) => byte === 0 && i % 2 === parity).length);
  if (Math.max(even, odd) <= head.length / 4 || Math.min(even, odd) > head.length / 32) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function decode(bytes: Uint8Array, name: string): string {
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const encoding = utf16Order(bytes) ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (marked || encoding !== 'utf-8')
      throw new JobError([], `${name}: is damaged or cut short: it starts as ${encoding.toUpperCase()} but is not`);
    return new TextDecoder('windows-1252')
      .decode(bytes)
      .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
  }
}

/**
 * The text of a file in UTF-8, UTF-16 or, failing those, Windows-1252. Lines end in `\n`, and byte-order marks and the
 * end-of-file mark of DOS are gone. `name` is for the message that refuses a binary file.
 */
export function decodeText(bytes: Uint8Array, name: string): string {
  let text = decode(bytes, name);
  if (text.includes('\0')) throw new JobError([], `${name}: is not text in UTF-8, UTF-16 or Windows-1252`);
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  return text.replaceAll('\ufeff', '').replace(/\r{1,2}\n|\r/g, '\n');
}
