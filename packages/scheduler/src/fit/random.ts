/** Numbers in (0, 1) that depend on nothing but the seed, the stream and their place in it. */
export function randomStream(seed: number, stream: number): () => number {
  // The finaliser of MurmurHash3.
  const mix = (word: number): number => {
    word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
    word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
    return word ^ (word >>> 16);
  };
  const key = mix(mix(mix(Math.floor(seed / 2 ** 32) + 1) ^ seed) + stream);
  let counter = 0;
  return () => ((mix(mix(++counter) ^ key) >>> 0) + 0.5) / 2 ** 32;
}
