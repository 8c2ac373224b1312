/** Timing diagrams: one line for each track, and one slot for each event. */
import type { PlotHint } from '@spindrift/core';
import { COLOURS } from './colours.js';
import type { Panel, Series } from './panel.js';
import { find, longDims, placeName, places, sizeOf, slice, type Variables } from './slices.js';

/** Of a full excursion; tracks stand 1 apart. */
const HEIGHT = 0.45;

/** Of a sweep, the first point. */
export function trackPanels(variables: Variables, hint: Extract<PlotHint, { kind: 'tracks' }>): Panel[] {
  const [levels, slots] = [find(variables, hint.y[0]), find(variables, hint.x)];
  // A sweep drops labels that it changes.
  const events = slots?.labels ?? new Array<string>(slots?.shape.at(-1) ?? 0).fill('');
  if (!levels?.values.length || levels.dims.length < 2 || events.length === 0) return [];
  const [track, along] = levels.dims.slice(-2);
  const [place] = places(levels, longDims(levels, track, along), 2);
  const [tracks, points] = [sizeOf(levels, track), sizeOf(levels, along)];
  const names = Array.from({ length: tracks }, (_, i) => find(variables, track)?.labels?.[i] ?? String(i));
  const edge = (point: number): number => (point * events.length) / points - 0.5;
  const series = names.map((_, row): Series => {
    const values = slice(levels, along, new Map([...place, [track, row]]));
    const base = tracks - 1 - row;
    return {
      style: 'area',
      colour: COLOURS[row % COLOURS.length],
      base,
      x: values.flatMap((_, point) => [edge(point), edge(point + 1)]),
      y: values.flatMap((value) => [base + HEIGHT * value, base + HEIGHT * value]),
    };
  });
  return [
    {
      title: placeName(variables, place) || undefined,
      x: { name: '', unit: '', categories: events },
      y: { name: hint.yLabel ?? '', unit: '', categories: names.toReversed() },
      series,
    },
  ];
}
