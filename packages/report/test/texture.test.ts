import { toSvg } from '@spindrift/report';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';

function textureOf(side, vectorAt) {
  const values = Float64Array.from(
    Array.from({ length: side * side }, (_, n) => vectorAt(n % side, Math.floor(n / side))).flat(),
  );
  const vectors = { dims: ['y', 'x', 'axis'], shape: [side, side, 3], unit: 'A/m', values };
  return toSvg({ variables: { vectors }, plots: [{ kind: 'texture', y: ['vectors'] }], warnings: [], provenance: {} });
}

test('+x is red, +z white, −z black and a vacancy grey, with y upwards', async () => {
  const svg = await textureOf(
    2,
    (x, y) =>
      [
        [5, 0, 0],
        [0, 0, 5],
        [0, 0, -5],
        [0, 0, 0],
      ][x + 2 * y],
  );
  const { width, height, data } = decode(Buffer.from(/base64,([^"]*)/.exec(svg)[1], 'base64'));
  const colour = (column, row) => Array.from(data.subarray(3 * (row * width + column)).subarray(0, 3));
  expect(width).toBe(height);
  expect([colour(9, height - 9), colour(width - 9, height - 9), colour(9, 9), colour(width - 9, 9)]).toEqual([
    [255, 0, 0],
    [255, 255, 255],
    [0, 0, 0],
    [200, 200, 200],
  ]);
});

test('arrows are drawn only while they can be seen', async () => {
  expect(await textureOf(10, () => [1, 0, 0])).toContain('stroke-linecap');
  expect(await textureOf(100, () => [1, 0, 0])).not.toContain('stroke-linecap');
});
