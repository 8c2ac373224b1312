import { tumblingModes } from '@spindrift/redfield';
import { expect, test } from 'vitest';

test("the rates of rank 2 are Woessner's", () => {
  const [x, y, z] = [2, 3, 7];
  const root = 2 * Math.sqrt(x * x + y * y + z * z - x * y - y * z - z * x);
  const sum = x + y + z;
  const expected = [sum + 3 * x, sum + 3 * y, sum + 3 * z, 2 * sum - root, 2 * sum + root].sort((a, b) => a - b);
  tumblingModes([x, y, z], 2).forEach(({ rate }, k) => expect(rate).toBeCloseTo(expected[k], 12));
});
