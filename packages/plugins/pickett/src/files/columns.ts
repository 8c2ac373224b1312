import { fixed } from './printf.js';

const [SPACE, MINUS, POINT, ZERO] = [32, 45, 46, 48];
const PIECE = 1 << 18;
const TENS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6];
const decoder = new TextDecoder();

/** Writes long tables digit by digit, which is several times quicker than joining the strings of `printf.ts`. */
export class Columns {
  readonly #bytes = new Uint8Array(2 * PIECE);
  #end = 0;

  get isFull(): boolean {
    return this.#end >= PIECE;
  }

  /** What has been written since the last call. */
  take(): string {
    const text = decoder.decode(this.#bytes.subarray(0, this.#end));
    this.#end = 0;
    return text;
  }

  /** ASCII */
  text(text: string): void {
    for (let i = 0; i < text.length; i++) this.#bytes[this.#end++] = text.charCodeAt(i);
  }

  /** `%W.Df` with up to six decimals, or `%Wd` with none. What is too wide runs over, unless it `isCut`. */
  number(value: number, width: number, decimals = 0, isCut = false): void {
    const bytes = this.#bytes;
    const start = this.#end;
    const size = Math.abs(value);
    let at = start + width;
    if (size < 2e9) {
      let whole = size | 0;
      let fraction = ((size - whole) * TENS[decimals] + 0.5) | 0;
      if (fraction === TENS[decimals]) whole++;
      for (let i = 0; i < decimals; i++, fraction = (fraction / 10) | 0) bytes[--at] = ZERO + (fraction % 10);
      if (decimals > 0) bytes[--at] = POINT;
      const first = value < 0 ? start + 1 : start;
      do {
        bytes[--at] = ZERO + (whole % 10);
        whole = (whole / 10) | 0;
      } while (whole > 0 && at > first);
      if (whole === 0 && at >= first) {
        if (value < 0) bytes[--at] = MINUS;
        while (at > start) bytes[--at] = SPACE;
        this.#end += width;
        return;
      }
    }
    this.text(fixed(value, width, decimals).slice(0, isCut ? width : undefined));
  }
}
