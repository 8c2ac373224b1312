/** Single-precision numbers, as words of a shader's `array<u32>`. */
export function floatBits(numbers: ArrayLike<number>): Uint32Array {
  return new Uint32Array(Float32Array.from(numbers).buffer);
}

/** One buffer of all that a shader only reads: a header of named words, and the tables that those point to. */
export function shaderTables<Name extends string>(
  names: readonly Name[],
): { put: (words: ArrayLike<number>) => number; pack: (header: Record<Name, number>) => Uint32Array } {
  const tables: { at: number; words: ArrayLike<number> }[] = [];
  let end = names.length;
  return {
    put(words) {
      tables.push({ at: end, words });
      return (end += words.length) - words.length;
    },
    pack(header) {
      const all = new Uint32Array(end);
      all.set(names.map((name) => header[name]));
      for (const { at, words } of tables) all.set(words, at);
      return all;
    },
  };
}
