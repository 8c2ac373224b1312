import { toSvg } from '@spindrift/report';
import { expect, test } from 'vitest';

const over = (dims, shape, values, more = {}) => ({
  dims,
  shape,
  unit: '1',
  values: Float64Array.from(values),
  ...more,
});
const figure = (variables, hint) => toSvg({ variables, plots: [hint], warnings: [], provenance: {} });

/** The middle of the first path of a colour. */
function middleOf(svg, colour) {
  const group = svg.split('aria-label="contour"').find((part, i) => i > 0 && part.slice(0, 300).includes(colour));
  const [, path] = / d="([^"]+)"/.exec(group);
  const numbers = path.match(/-?[\d.]+/g).map(Number);
  return [0, 1]
    .map((axis) => numbers.filter((_, i) => i % 2 === axis))
    .map((all) => (Math.min(...all) + Math.max(...all)) / 2);
}

test('contours have a colour for each sign, and follow reversed axes', async () => {
  const axis = Array.from({ length: 21 }, (_, i) => i);
  const bump = (x, y, at) => Math.exp(-((x - at) ** 2 + (y - at) ** 2) / 2);
  const variables = {
    x: over(['x'], [21], axis),
    y: over(['y'], [21], axis),
    z: over(
      ['y', 'x'],
      [21, 21],
      axis.flatMap((y) => axis.map((x) => bump(x, y, 5) - bump(x, y, 15))),
    ),
  };
  for (const reverse of [false, true]) {
    const svg = await figure(variables, { kind: 'contours', x: 'x', y: 'y', z: 'z', reverse, reverseY: reverse });
    const [low, high] = ['#0072b2', '#d55e00'].map((colour) => middleOf(svg, colour));
    expect([low[0] > high[0], low[1] < high[1]]).toEqual([reverse, reverse]);
    expect(Math.abs(low[1] - high[1])).toBeCloseTo(230, 0);
  }
});

test('tracks show their names and captions as text', async () => {
  const variables = {
    track: over(['track'], [2], [0, 1], { labels: ['laser', 'probe'] }),
    event: over(['event'], [2], [0, 1], { labels: ['on', '<off>'] }),
    level: over(['track', 'point'], [2, 4], [1, 1, 0, 0, 0, 0, -1, 0]),
  };
  const svg = await figure(variables, { kind: 'tracks', x: 'event', y: ['level'] });
  for (const text of ['laser', 'probe', '&lt;off&gt;']) expect(svg).toContain(`>${text}<`);
  expect(svg.match(/aria-label="area"/g)).toHaveLength(2);
});
