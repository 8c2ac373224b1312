/** The bit stream of an XTC frame: groups of one atom in full, and a run of atoms as small steps from it. */

const FIRST_WIDTH = 9;
/** The range of a step in each direction, when three take k bits. The irregular entries are part of the format. */
// prettier-ignore
const STEP_RANGES = [
  8, 10, 12, 16, 20, 25, 32, 40, 50, 64, 80, 101, 128, 161, 203, 256, 322, 406, 512, 645, 812, 1024, 1290, 1625, 2048,
  2580, 3250, 4096, 5060, 6501, 8192, 10321, 13003, 16384, 20642, 26007, 32768, 41285, 52015, 65536, 82570, 104031,
  131072, 165140, 208063, 262144, 330280, 416127, 524287, 660561, 832255, 1048576, 1321122, 1664510, 2097152, 2642245,
  3329021, 4194304, 5284491, 6658042, 8388607, 10568983, 13316085, 16777216,
];
const LARGEST_JOINT_RANGE = 0xffffff;

const bitLength = (value: bigint): number => value.toString(2).length;

class Bits {
  position = 0;

  constructor(readonly bytes: Uint8Array) {}

  /** Up to eight bits, the highest first. Past the end they are zero. */
  few(count: number): number {
    const { bytes, position } = this;
    const at = position >>> 3;
    this.position += count;
    const pair = at + 1 < bytes.length ? (bytes[at] << 8) | bytes[at + 1] : at < bytes.length ? bytes[at] << 8 : 0;
    return (pair >> (16 - (position & 7) - count)) & ((1 << count) - 1);
  }

  field(count: number): number {
    let value = 0;
    for (let left = count; left > 0; left -= 8) value = value * 2 ** Math.min(8, left) + this.few(Math.min(8, left));
    return value;
  }

  /** Three integers within their ranges, as one number in mixed radix whose lowest byte comes first. */
  triple(count: number, middle: number, last: number, into: Int32Array, at: number): void {
    if (count > 52) {
      let value = 0n;
      for (let done = 0; done < count; done += 8) value |= BigInt(this.few(Math.min(8, count - done))) << BigInt(done);
      into[at + 2] = Number(value % BigInt(last));
      into[at + 1] = Number((value / BigInt(last)) % BigInt(middle));
      into[at] = Number(value / BigInt(last) / BigInt(middle));
      return;
    }
    let value = 0;
    for (let left = count, weight = 1; left > 0; left -= 8, weight *= 256)
      value += weight * this.few(left < 8 ? left : 8);
    const rest = Math.floor(value / last);
    const first = Math.floor(rest / middle);
    into[at] = first;
    into[at + 1] = rest - first * middle;
    into[at + 2] = value - rest * last;
  }
}

/** Fills in at least so many atoms, and up to ten more. Returns whether the stream made sense. */
export function unpackAtoms(
  bytes: Uint8Array,
  least: readonly number[],
  most: readonly number[],
  firstWidth: number,
  atoms: number,
  into: Int32Array,
): boolean {
  const ranges = most.map((high, axis) => high - least[axis] + 1);
  if (ranges.some((range) => range < 1)) return false;
  const separate =
    ranges.some((range) => range > LARGEST_JOINT_RANGE) && ranges.map((range) => bitLength(BigInt(range)));
  const joint = bitLength(ranges.reduce((all, range) => all * BigInt(range), 1n));
  const bits = new Bits(bytes);
  for (let at = 0, run = 0, width = firstWidth; at < 3 * atoms; at += 3) {
    const head = at;
    if (!separate) bits.triple(joint, ranges[1], ranges[2], into, at);
    for (let axis = 0; axis < 3; axis++)
      into[at + axis] = least[axis] + (separate ? bits.field(separate[axis]) : into[at + axis]);
    let change = 0;
    if (bits.few(1) === 1) {
      const code = bits.few(5);
      run = Math.floor(code / 3);
      change = (code % 3) - 1;
    }
    if (run > 0) {
      if (width < FIRST_WIDTH || width >= FIRST_WIDTH + STEP_RANGES.length) return false;
      const range = STEP_RANGES[width - FIRST_WIDTH];
      for (let step = 0; step < run; step++) {
        bits.triple(width, range, range, into, (at += 3));
        for (let i = at; i < at + 3; i++) into[i] += into[i - 3] - (range >> 1);
      }
      // The writer swaps the first two, so that the oxygen of a water lies between its hydrogens.
      for (let i = head; i < head + 3; i++) {
        const held = into[i];
        into[i] = into[i + 3];
        into[i + 3] = held;
      }
    }
    width += change;
  }
  return bits.position <= 8 * bytes.length;
}
