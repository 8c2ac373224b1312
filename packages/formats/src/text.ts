import { JobError } from '@spindrift/core';

/** What the bytes 0x80 to 0x9F mean in Windows-1252. The others mean the same as in Unicode. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** By the byte-order mark or, without one, by the zero byte that UTF-16 puts beside every ASCII character. */
export function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 1024);
  const [even, odd] = [0, 1].map((parity) => head.filter((byte, i) => byte === 0 && i % 2 === parity).length);
  if (Math.max(even, odd) <= head.length / 4 || Math.min(even, odd) > head.length / 32) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** The sequences of two to four bytes that UTF-8 allows, each byte written as the character of that code. */
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const PIECE = 8192;

const fromWindows1252 = (byte: string): string => WINDOWS_1252[byte.charCodeAt(0) - 0x80] ?? byte;

/** Windows-1252 or, if most characters beyond ASCII are UTF-8, a file that two editors have written in. */
function decodeLegacy(bytes: Uint8Array): string {
  let raw = '';
  for (let start = 0; start < bytes.length; start += PIECE)
    raw += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + PIECE)) as string;
  const sequences = raw.match(UTF8_SEQUENCE) ?? [];
  const strays = (raw.match(/[\x80-\xff]/g)?.length ?? 0) - sequences.join('').length;
  if (sequences.length < strays) return raw.replace(/[\x80-\x9f]/g, fromWindows1252);
  const utf8 = new TextDecoder();
  return raw.replace(new RegExp(`${UTF8_SEQUENCE.source}|[\\x80-\\x9f]`, 'g'), (part: string, at: number) =>
    part.length === 1 ? fromWindows1252(part) : utf8.decode(bytes.subarray(at, at + part.length)),
  );
}

function decode(bytes: Uint8Array, name: string): { text: string; isGuessed: boolean } {
  const encoding = utf16Order(bytes) ?? 'utf-8';
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), isGuessed: false };
  } catch {
    if (encoding === 'utf-8') return { text: decodeLegacy(bytes).replace(/^ï»¿/, ''), isGuessed: true };
    throw new JobError([], `${name}: is damaged or cut short: it starts as ${encoding.toUpperCase()} but is not`);
  }
}

/** As `decodeText`, and whether the file was in no Unicode encoding, so that its code page is a guess. */
export function decodeWithGuess(bytes: Uint8Array, name: string): { text: string; isGuessed: boolean } {
  const { text, isGuessed } = decode(bytes, name);
  if (text.includes('\0')) throw new JobError([], `${name}: is not text in UTF-8, UTF-16 or Windows-1252`);
  const whole = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return { text: whole.replaceAll('\ufeff', '').replace(/\r{1,2}\n|\r/g, '\n'), isGuessed };
}

/**
 * The text of a file in UTF-8, UTF-16 or, failing those, Windows-1252. Lines end in `\n`, and byte-order marks and the
 * end-of-file mark of DOS are gone. `name` is for the message that refuses a binary file.
 */
export function decodeText(bytes: Uint8Array, name: string): string {
  return decodeWithGuess(bytes, name).text;
}
