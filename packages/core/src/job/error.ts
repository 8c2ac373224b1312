import { distance } from 'fastest-levenshtein';

/** Keys and list indices that lead to a value in a job. */
export type JobPath = readonly (string | number)[];

/** A job that is refused: wrong, or too large. The command line ends with status 2. */
export class JobError extends Error {
  override readonly name = 'JobError';

  /** By name, because a plugin may have its own copy of this package. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === 'JobError';
  }

  /** `reason` says what is wrong and what would be right. */
  constructor(
    readonly path: JobPath,
    readonly reason: string,
  ) {
    super(path.length > 0 ? `${path.join('.')}: ${reason}` : reason);
  }
}

/** `a, b or c` */
export function alternatives(words: readonly string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words.at(-1)}` : words.join('');
}

/** The one candidate that `word` is probably a misspelling of. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const typed = word.slice(0, 100).toLowerCase();
  const swapped = Array.from(
    { length: typed.length - 1 },
    (_, i) => typed.slice(0, i) + typed[i + 1] + typed[i] + typed.slice(i + 2),
  );
  const apart = candidates
    .map((candidate) => candidate.toLowerCase())
    .map((candidate) => Math.min(distance(typed, candidate), swapped.includes(candidate) ? 1 : Infinity));
  const least = Math.min(...apart);
  const best = candidates.filter((_, i) => apart[i] === least);
  return best.length === 1 && 3 * least <= Math.max(best[0].length, typed.length) ? best[0] : undefined;
}

/** `did you mean …?`, or else the whole choice. */
export function suggest(word: string, candidates: readonly string[]): string {
  const guess = nearest(word, candidates);
  if (guess !== undefined) return `did you mean ${guess}?`;
  return candidates.length > 0 ? `expected ${alternatives(candidates)}` : 'none is expected here';
}

/** A value from a job, short enough for a message. */
export function quoted(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'nothing');
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}
