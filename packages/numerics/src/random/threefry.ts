/**
 * Counter-based random numbers: Threefry-4x32 with 13 rounds (Salmon, Moraes, Dror and Shaw 2011), whose key is the
 * seed and whose counter is (draw, sample, stream, 0). It needs only 32-bit sums, shifts and xor, so
 * `assembly/lib/random.ts` and `RANDOM_WGSL` give the same words.
 */

/** One of the independent sequences that every sample has. */
export interface RandomStream {
  /** A whole number from 0 to 2⁵³ − 1. */
  readonly seed: number;
  readonly stream: number;
}

const ROTATIONS = Int32Array.of(10, 26, 11, 21, 13, 27, 23, 5, 6, 20, 17, 11, 25, 10, 18, 20);
const ROUNDS = 13;
const key = new Int32Array(8);

export function seedWords(seed: number): [low: number, high: number] {
  return [seed >>> 0, Math.floor(seed / 2 ** 32)];
}

/** The four words of one draw. */
export function randomWords({ seed, stream }: RandomStream, sample: number, draw: number): number[] {
  key[0] = key[5] = seed;
  key[1] = key[6] = Math.floor(seed / 2 ** 32);
  key[4] = key[0] ^ key[1] ^ 0x1bd11bda;
  let a = (draw + key[0]) | 0;
  let b = (sample + key[1]) | 0;
  let c = stream | 0;
  let d = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const first = ROTATIONS[(2 * round) & 15];
    const second = ROTATIONS[(2 * round + 1) & 15];
    a = (a + b) | 0;
    c = (c + d) | 0;
    // b and d change places in every round.
    const held = ((b << first) | (b >>> (32 - first))) ^ a;
    b = ((d << second) | (d >>> (32 - second))) ^ c;
    d = held;
    if ((round & 3) === 3) {
      const n = (round + 1) >> 2;
      a = (a + key[n]) | 0;
      b = (b + key[n + 1]) | 0;
      c = (c + key[n + 2]) | 0;
      d = (d + key[n + 3] + n) | 0;
    }
  }
  return [a >>> 0, d >>> 0, c >>> 0, b >>> 0];
}

/** The four numbers in (0, 1) of one draw. They have 23 bits, so that they are exact in single precision. */
export function randomUniforms(stream: RandomStream, sample: number, draw: number): number[] {
  const values = randomWords(stream, sample, draw);
  return values.map((word) => ((word >>> 9) + 0.5) / 2 ** 23);
}
