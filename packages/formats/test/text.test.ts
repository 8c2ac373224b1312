import { decodeText } from '../src/index.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const TEXT = 'time: 3 µs\nangle: “45°” – 2 €\n';
const utf16be = (text) => Buffer.from(text, 'utf16le').swap16();

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16 with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16 without one', Buffer.from(TEXT, 'utf16le')],
  ['big-endian UTF-16 with a mark', utf16be(`\ufeff${TEXT}`)],
  ['big-endian UTF-16 without one', utf16be(TEXT)],
  ['Windows-1252', Buffer.from('time: 3 \xb5s\nangle: \x9345\xb0\x94 \x96 2 \x80\n', 'latin1')],
  [
    'UTF-8 with a byte of Windows-1252',
    Buffer.concat([Buffer.from('time: 3 \xb5', 'latin1'), Buffer.from(TEXT.slice(9))]),
  ],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR alone', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['the end mark of DOS', Buffer.from(`${TEXT}\x1a`)],
])('reads %s', (_, bytes) => {
  expect(decodeText(bytes, 'f')).toBe(TEXT);
});

test('refuses binary and damaged files by name', () => {
  expect(() => decodeText(Buffer.from([80, 75, 3, 4, 0, 0, 0, 0]), 'a.xlsx')).toThrow(/^a.xlsx: is not text/);
  const cut = Buffer.from(`\ufeff${TEXT}`, 'utf16le').subarray(0, 9);
  expect(() => decodeText(cut, 'b.txt')).toThrow(/^b.txt: is damaged or cut short/);
});

test('any bytes give text or a refusal', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      try {
        expect(decodeText(bytes, 'f')).not.toMatch(/[\r\0]/);
      } catch (error) {
        expect(error.name).toBe('JobError');
      }
    }),
  );
});
