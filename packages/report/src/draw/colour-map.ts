import { encode } from 'fast-png';
import { colourScale, sampleMap } from '../figure/cells.js';
import { rampColour, RAMPS } from '../figure/colours.js';
import type { ColourMap, Panel, Range } from '../figure/panel.js';
import { scaleOf } from '../figure/scales.js';
import { add, type Box } from './svg-element.js';

/** What the colour bar needs to the right of the frame. */
export const COLOUR_BAR_WIDTH = 100;
const PIXELS_PER_POINT = 2;
const SHADES = 255;
const MISSING = [160, 160, 160];

export function addPicture(svg: Element, box: Box, picture: Parameters<typeof encode>[0]): void {
  const href = `data:image/png;base64,${btoa(Array.from(encode(picture), (byte) => String.fromCharCode(byte)).join(''))}`;
  add(svg, 'image', { ...box, preserveAspectRatio: 'none', href });
}

/** The map as a picture, so that the file stays small however many cells it has, and its colour bar. */
export function drawMap(svg: Element, panel: Panel, map: ColourMap, x: Range, y: Range, box: Box): void {
  const { ramp, range } = colourScale(map);
  const [width, height] = [box.width * PIXELS_PER_POINT, box.height * PIXELS_PER_POINT];
  const shares = sampleMap(panel, map, x, y, width, height);
  const data = Uint8Array.from(
    shares.map((share) => (Number.isNaN(share) ? SHADES : Math.round(share * (SHADES - 1)))),
  );
  const palette = [...Array.from({ length: SHADES }, (_, shade) => rampColour(ramp, shade / (SHADES - 1))), MISSING];
  addPicture(svg, box, { width, height, data, palette, channels: 1, depth: 8 });

  const gradient = add(svg, 'linearGradient', { id: ramp, x1: 0, x2: 0, y1: 1, y2: 0 });
  RAMPS[ramp].forEach((colour, i, { length }) =>
    add(gradient, 'stop', { offset: i / (length - 1), 'stop-color': `rgb(${colour.join()})` }),
  );
  const left = box.x + box.width + 12;
  add(svg, 'rect', { ...box, x: left, width: 14, fill: `url(#${ramp})`, stroke: 'black' });
  const { ticks, tickTexts, label } = scaleOf(map.axis, range, 7);
  ticks.forEach((tick, i) => {
    const level = (box.y + (box.height * (range[1] - tick)) / (range[1] - range[0])).toFixed(1);
    add(svg, 'path', { d: `M${left + 14},${level}h4`, stroke: 'black' });
    add(svg, 'text', { x: left + 21, y: level, dy: 5 }, tickTexts[i]);
  });
  const transform = `translate(${box.x + box.width + COLOUR_BAR_WIDTH - 6},${box.y + box.height / 2}) rotate(-90)`;
  add(svg, 'text', { transform, 'text-anchor': 'middle' }, label);
}
