/** One panel as an SVG element. It runs on linkedom for files, and in the report's page at every zoom. */
import { axisX, axisY, frame, plot, ruleY } from '@observablehq/plot';
import type { Axis, Panel, Range } from '../figure/panel.js';
import { scaleOf, xRange, yRange, type Scale } from '../figure/scales.js';
import { printable, shortened } from '../words.js';
import { COLOUR_BAR_WIDTH, drawMap } from './colour-map.js';
import { contoursOf } from './contours.js';
import { drawLegend } from './legend.js';
import { marksOf } from './marks.js';
import { drawTexture } from './texture.js';
import { add, CHARACTER_WIDTH, FONT_SIZE, type Box } from './svg-element.js';

export const WIDTH = 680;
const [MAIN_HEIGHT, STRIP_HEIGHT, STRIP_GAP] = [330, 90, 14];
const [TEXTURE_SIDE, TRACK_HEIGHT] = [460, 56];

/** The part of a panel that is shown. An axis that is left out fits the data. */
export interface View {
  readonly x?: Range;
  readonly y?: Range;
}

export interface Drawing extends Required<View> {
  readonly svg: Element;
  readonly height: number;
  /** The main frame. */
  readonly box: Box;
}

const widest = ({ tickTexts }: Scale): number =>
  CHARACTER_WIDTH * Math.max(0, ...tickTexts.map(({ length }) => length));

const plotScale = ({ log, reverse }: Axis, { range }: Scale) =>
  ({ type: log ? 'log' : 'linear', domain: range, reverse, axis: null }) as const;

const tickOptions = ({ ticks, tickTexts }: Scale) => ({
  text: (tick: number) => tickTexts[ticks.indexOf(tick)],
  tickSize: 5,
  label: null,
});

export function drawPanel(document: Document, panel: Panel, view: View = {}): Drawing {
  const svg = add(document.createElement('div'), 'svg', {
    'font-family': 'Helvetica, Arial, Liberation Sans, DejaVu Sans, sans-serif',
    'font-size': FONT_SIZE,
  });
  const shown = view.x ?? xRange(panel);
  const vertical = view.y ?? yRange(panel, shown);
  // A texture has the same scale along both axes.
  const aspect = panel.map?.wheel && Math.min(8, Math.max(1 / 8, (shown[1] - shown[0]) / (vertical[1] - vertical[0])));
  const contours = panel.map?.isContoured ? contoursOf(panel.map, shown, vertical) : undefined;
  const plainHeight = contours
    ? TEXTURE_SIDE
    : panel.y.categories && !panel.map
      ? TRACK_HEIGHT * panel.y.categories.length
      : MAIN_HEIGHT;
  const mainHeight = aspect ? Math.round(TEXTURE_SIDE / Math.max(1, aspect)) : plainHeight;
  const roomy = scaleOf(panel.x, shown, Math.ceil(9 * Math.min(1, aspect ?? 1)));
  const x = widest(roomy) > 6 * CHARACTER_WIDTH ? scaleOf(panel.x, shown, 5) : roomy;
  const parts = [
    { ...panel, height: mainHeight, scale: scaleOf(panel.y, vertical, Math.ceil(8 / Math.max(1, aspect ?? 1))) },
    ...(panel.residual ? [panel.residual] : []).map((strip) => {
      const peak = Math.max(...yRange(strip, shown).map(Math.abs));
      return { ...strip, height: STRIP_HEIGHT, scale: scaleOf(strip.y, [-peak, peak], 4) };
    }),
  ];
  const left = Math.round(38 + Math.max(4 * CHARACTER_WIDTH, ...parts.map(({ scale }) => widest(scale))));
  const right = aspect
    ? left + Math.round(mainHeight * aspect)
    : WIDTH - (panel.map && !contours ? COLOUR_BAR_WIDTH : 26);
  const isSlanted = panel.x.categories !== undefined && (widest(x) + 6) * x.ticks.length > right - left;

  let top = 6;
  if (panel.title)
    add(svg, 'text', { x: left, y: (top += 20) - 6, 'font-weight': 'bold' }, printable(shortened(panel.title, 70)));
  top += drawLegend(svg, contours?.legend ?? panel.series, left, right, top) + 6;
  const box = { x: left, y: top, width: right - left, height: mainHeight };
  if (panel.map && !contours)
    (aspect ? drawTexture : drawMap)(svg, panel, panel.map, x.range, parts[0].scale.range, box);

  for (const [index, { y, series, scale, height }] of parts.entries()) {
    const isLast = index === parts.length - 1;
    const drawn = plot({
      document,
      width: WIDTH,
      height: top + height,
      marginTop: top,
      marginBottom: 0,
      marginLeft: left,
      marginRight: WIDTH - right,
      x: plotScale(panel.x, x),
      y: plotScale(y, scale),
      marks: [
        index > 0 ? ruleY([0], { strokeWidth: 0.5 }) : null,
        series.map((one) => marksOf(one, panel.x, y, x.range, scale.range)),
        contours?.marks,
        frame(),
        axisX([...x.ticks], { ...tickOptions(x), tickRotate: isSlanted ? -50 : 0 }),
        axisY([...scale.ticks], tickOptions(scale)),
      ],
    });
    if (!isLast) drawn.querySelector('[aria-label="x-axis tick label"]')?.remove();
    // Plot's own root brings a style sheet that not every drawing program reads, so only its marks are taken.
    const group = add(svg, 'g', { 'text-anchor': 'middle', color: 'black' });
    for (const child of Array.from(drawn.children)) if (child.localName !== 'style') group.appendChild(child);
    add(group, 'text', { transform: `translate(18,${top + height / 2}) rotate(-90)` }, scale.label);
    top += height + (isLast ? 0 : STRIP_GAP);
  }
  top += Math.ceil(isSlanted ? 20 + 0.8 * widest(x) : 26);
  if (x.label) add(svg, 'text', { x: (left + right) / 2, y: (top += 20) - 3, 'text-anchor': 'middle' }, x.label);
  const height = top + 8;
  for (const [key, value] of Object.entries({ width: WIDTH, height, viewBox: `0 0 ${WIDTH} ${height}` }))
    svg.setAttribute(key, String(value));
  return { svg, height, box, x: x.range, y: parts[0].scale.range };
}
