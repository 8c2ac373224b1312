/** A field of vectors as a picture in which each pixel shows the nearest site. */
import type { PlotHint, Variable } from '@spindrift/core';
import type { ColourMap, Panel } from './panel.js';
import { find, longDims, placeName, places, sizeOf, slice, type Place, type Variables } from './slices.js';

const MOST_PANELS = 6;
const MOST_PIXELS = 460;
const PIXELS_PER_SITE = 12;
/** With more sites than this along a side, an arrow is too small to see. */
const MOST_ARROWS = 64;

type Lists = readonly (readonly number[])[];

/** Where sites lie above each other, the first one is shown. */
function mapOf([xs, ys]: Lists, [us, vs, ws]: Lists): ColourMap {
  let nearest = Infinity;
  for (let i = 1; i < xs.length; i++) {
    const square = (xs[i] - xs[0]) ** 2 + (ys[i] - ys[0]) ** 2;
    if (square > 1e-12 * ((xs.at(-1) ?? 0) - xs[0]) ** 2) nearest = Math.min(nearest, square);
  }
  const spacing = nearest < Infinity ? Math.sqrt(nearest) : 1;
  const bounds = [xs, ys].map((all) => [all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))]);
  const side = Math.max(...bounds.map(([low, high]) => high - low)) + spacing;
  const pixel = Math.max(side / MOST_PIXELS, spacing / PIXELS_PER_SITE);
  const [x, y] = bounds.map(([low, high]) => {
    const count = Math.round(Math.max(high - low + spacing, side / 8) / pixel) + 1;
    return Array.from({ length: count }, (_, i) => (low + high) / 2 + (i - (count - 1) / 2) * pixel);
  });

  const reach = Math.max(1.001 * spacing, 0.75 * pixel);
  const owners = new Int32Array(x.length * y.length).fill(-1);
  const distances = new Float64Array(owners.length).fill(reach ** 2);
  for (let site = 0; site < xs.length; site++) {
    const first = Math.max(0, Math.ceil((xs[site] - reach - x[0]) / pixel));
    for (let j = Math.max(0, Math.ceil((ys[site] - reach - y[0]) / pixel)); y[j] < ys[site] + reach; j++) {
      for (let i = first, at = j * x.length + i; x[i] < xs[site] + reach; i++, at++) {
        const square = (x[i] - xs[site]) ** 2 + (y[j] - ys[site]) ** 2;
        if (square >= distances[at] * (1 - 1e-9)) continue;
        distances[at] = square;
        owners[at] = site;
      }
    }
  }

  const length = (site: number): number => Math.hypot(us[site], vs[site], ws[site]);
  const rounded = (value: number): number => Math.round(1000 * value) / 1000;
  const shown = side / spacing > MOST_ARROWS ? [] : [...new Set(owners)];
  const arrows = shown
    .filter((site) => Math.hypot(us[site], vs[site]) > 0.15 * length(site))
    .map((site) => [xs[site], ys[site], ...[us, vs].map((part) => (0.85 * spacing * part[site]) / length(site))]);
  return {
    x,
    y,
    z: Array.from(owners, (site) => rounded(ws[site] / length(site))),
    axis: { name: 'e_z', unit: '' },
    wheel: { azimuth: Array.from(owners, (site) => rounded(Math.atan2(vs[site], us[site]) / (2 * Math.PI))), arrows },
  };
}

export function texturePanels(variables: Variables, hint: Extract<PlotHint, { kind: 'texture' }>): Panel[] {
  const [vectors, positions] = [find(variables, hint.y[0]), find(variables, hint.x)];
  const dims = positions ? ['site'] : ['y', 'x'];
  if (!vectors?.values.length || sizeOf(vectors, 'axis') !== 3 || !dims.every((dim) => vectors.dims.includes(dim)))
    return [];
  const rows = Array.from({ length: positions ? 1 : sizeOf(vectors, 'y') }, (_, row) => row);
  const components = (of: Variable, place: Place): Lists =>
    [0, 1, 2].map((axis) =>
      ([] as number[]).concat(
        ...rows.map((row) => slice(of, positions ? 'site' : 'x', new Map([...place, ['axis', axis], ['y', row]]))),
      ),
    );
  const [columns, heights] = ['x', 'y'].map((dim) =>
    Array.from({ length: sizeOf(vectors, dim) }, (_, i) => find(variables, dim)?.values[i] ?? i),
  );
  const unit = (positions ?? find(variables, 'x'))?.unit ?? '';
  return places(vectors, longDims(vectors, 'axis', ...dims), MOST_PANELS).map((place) => {
    const where = positions
      ? components(positions, place)
      : [heights.flatMap(() => columns), heights.flatMap((y) => columns.map(() => y))];
    return {
      title: placeName(variables, place) || undefined,
      x: { name: 'x', unit },
      y: { name: 'y', unit },
      series: [],
      map: mapOf(where, components(vectors, place)),
    };
  });
}
