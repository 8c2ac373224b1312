import { expect, test } from 'vitest';
import { bestTime } from '../src/timing.js';

/** Runs a trial whose calls take the given times on a clock of its own; the last time repeats. */
async function timed(durations: number[]) {
  let clock = 0;
  const repetitions: number[] = [];
  const run = async (repetition: number) => {
    repetitions.push(repetition);
    clock += durations[Math.min(repetition, durations.length - 1)];
    return [repetition];
  };
  return { ...(await bestTime({ run }, () => clock)), repetitions };
}

test('gives the shortest call, and the values of the first', async () => {
  expect(await timed([4, 1, 0.5, 2])).toEqual({ seconds: 0.5, values: [0], repetitions: [0, 1, 2, 3, 4] });
});

test('repeats a quick call until the time is used, and a very slow one not at all', async () => {
  expect((await timed([0.125])).repetitions).toHaveLength(16);
  expect((await timed([30])).repetitions).toHaveLength(1);
});
