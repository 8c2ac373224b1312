import type { Measurement, Trial } from './suite.js';

/** A call is repeated for `seconds`, and at least `calls` times unless that takes more than `limitSeconds`. */
export const REPETITION = { seconds: 2, calls: 5, limitSeconds: 15 };

/**
 * The shortest wall time of one call. That makes the earlier calls the warm-up, and is the statistic least moved by
 * other load. The drivers in `baselines/` are handed the same rule. The values are those of the first call, whose
 * inputs are not nudged.
 */
export async function bestTime(trial: Trial, now = (): number => performance.now() / 1000): Promise<Measurement> {
  let seconds = Infinity;
  let spent = 0;
  let values: ArrayLike<number> | undefined;
  for (let calls = 1; ; calls++) {
    const start = now();
    const outcome = trial.run(calls - 1);
    // An await would be a visible part of a call that takes microseconds.
    const result = outcome instanceof Promise ? await outcome : outcome;
    const elapsed = now() - start;
    values ??= result;
    seconds = Math.min(seconds, elapsed);
    spent += elapsed;
    if (spent >= REPETITION.seconds && (calls >= REPETITION.calls || spent >= REPETITION.limitSeconds)) {
      return { seconds, values };
    }
  }
}
