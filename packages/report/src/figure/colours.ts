import type { Series } from './panel.js';

/** Six that colour-blind readers can tell apart (Okabe and Ito 2008), and black and grey. */
export const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#808080'];
/** For print without colour. */
const DASHES = [undefined, '7 3', '2 2.5', '9 3 2 3'];

/** Colours at even steps, as red, green and blue. Lightness rises all along the first, and peaks amid the second. */
export const RAMPS = {
  sequential: [
    [68, 1, 84],
    [59, 82, 139],
    [33, 145, 140],
    [94, 201, 98],
    [253, 231, 37],
  ],
  diverging: [
    [5, 48, 97],
    [67, 147, 195],
    [247, 247, 247],
    [214, 96, 77],
    [103, 0, 31],
  ],
};
export type Ramp = keyof typeof RAMPS;

export function rampColour(ramp: Ramp, share: number): number[] {
  const stops = RAMPS[ramp];
  const place = share * (stops.length - 1);
  const below = Math.min(Math.floor(place), stops.length - 2);
  return stops[below].map((channel, i) => Math.round(channel + (place - below) * (stops[below + 1][i] - channel)));
}

/** How curve `index` of `count` looks. Many take shades in order, and the legend names a few of them. */
export function look(index: number, count: number, name: string): Pick<Series, 'colour' | 'dashes' | 'name'> {
  if (count <= COLOURS.length)
    return { colour: COLOURS[index], dashes: DASHES[index % DASHES.length], name: count > 1 ? name : undefined };
  const isNamed = [0, 1, 2, 3, 4].some((step) => Math.round((step * (count - 1)) / 4) === index);
  const colour = `rgb(${rampColour('sequential', (0.9 * index) / (count - 1)).join()})`;
  return { colour, name: isNamed ? name : undefined };
}
