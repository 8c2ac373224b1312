/** The colour wheel of magnetic textures: the hue is the azimuth, from red along +x; +z is white, and −z black. */
import { entriesByCell } from '../figure/cells.js';
import type { ColourMap, Panel, Range } from '../figure/panel.js';
import { addPicture } from './colour-map.js';
import { add, type Box } from './svg-element.js';

const EMPTY = [200, 200, 200];
const WHEEL = 64;

function colourOf(z: number, turns: number): number[] {
  if (!Number.isFinite(z)) return EMPTY;
  const lightness = (1 + z) / 2;
  return [0, 8, 4].map((start) => {
    const sector = (start + 12 * (turns + 1)) % 12;
    const wave = Math.max(-1, Math.min(sector - 3, 9 - sector, 1));
    return Math.round(255 * (lightness - Math.min(lightness, 1 - lightness) * wave));
  });
}

function paint(svg: Element, box: Box, density: number, colourAt: (column: number, row: number) => number[]): void {
  const [width, height] = [box.width * density, box.height * density];
  const data = new Uint8Array(3 * width * height);
  for (let at = 0; at < width * height; at++) data.set(colourAt(at % width, Math.floor(at / width)), 3 * at);
  addPicture(svg, box, { width, height, data, channels: 3, depth: 8 });
}

export function drawTexture(svg: Element, panel: Panel, map: ColourMap, x: Range, y: Range, box: Box): void {
  const { azimuth = [], arrows = [] } = map.wheel ?? {};
  const columns = entriesByCell(map.x, panel.x, x, box.width);
  const rows = entriesByCell(map.y, panel.y, y, box.height).reverse();
  paint(svg, box, 1, (column, row) => {
    const at = rows[row][0] * map.x.length + columns[column][0];
    return colourOf(map.z[at], azimuth[at]);
  });

  const [across, up] = [box.width / (x[1] - x[0]), box.height / (y[1] - y[0])];
  const strokes = arrows.flatMap(([x0, y0, u, v]) => {
    if (x0 < x[0] || x0 > x[1] || y0 < y[0] || y0 > y[1]) return [];
    const point = (along: number, aside: number): string =>
      [box.x + across * (x0 - x[0] + along * u - aside * v), box.y + up * (y[1] - y0 - along * v - aside * u)]
        .map((at) => at.toFixed(1))
        .join();
    return `M${point(-0.5, 0)}L${point(0.5, 0)}M${point(0.15, 0.2)}L${point(0.5, 0)}L${point(0.15, -0.2)}`;
  });
  for (const [stroke, width] of strokes.length > 0
    ? [
        ['white', 2],
        ['black', 1],
      ]
    : [])
    add(svg, 'path', { d: strokes.join(''), fill: 'none', stroke, 'stroke-width': width, 'stroke-linecap': 'round' });

  // The key is a skyrmion whose spins point outwards.
  const key = { x: box.x + box.width + 24, y: box.y + 4, width: WHEEL, height: WHEEL };
  paint(svg, key, 2, (column, row) => {
    const [u, v] = [(column + 0.5) / WHEEL - 1, 1 - (row + 0.5) / WHEEL];
    return colourOf(-Math.cos(Math.PI * Math.min(1, Math.hypot(u, v))), Math.atan2(v, u) / (2 * Math.PI));
  });
  ['black: −z', 'white: +z'].forEach((words, line) =>
    add(svg, 'text', { x: key.x + WHEEL / 2, y: key.y + WHEEL + 16 * (line + 1), 'text-anchor': 'middle' }, words),
  );
}
