import type { PlotHint } from '@spindrift/core';
import { isCoordinate, longDims, sizeOf, type Variables } from './slices.js';

const MOST_HINTS = 8;
/** With more entries than this in both dimensions, colour reads better than curves. */
const LEAST_MAP_SIDE = 16;

/** Plots for a result that brings no hints: variables of one unit over one dimension share a panel. */
export function hintsFromDimensions(variables: Variables): PlotHint[] {
  const hints: PlotHint[] = [];
  const scalars: PlotHint[] = [];
  const groups = new Map<string, string[]>();
  const join = (key: string, name: string, start: (y: string[]) => void): void => {
    const y = groups.get(key) ?? [];
    if (y.push(name) === 1) start(y);
    groups.set(key, y);
  };
  for (const [name, variable] of Object.entries(variables)) {
    if (isCoordinate(name, variable) || variable.labels) continue;
    const [x, y] = longDims(variable)
      .reverse()
      .sort((a, b) => sizeOf(variable, b) - sizeOf(variable, a));
    const key = JSON.stringify([x, variable.unit]);
    if (x === undefined) join(key, name, (y) => scalars.push({ kind: 'bars', y }));
    else if (y === undefined || sizeOf(variable, y) < LEAST_MAP_SIDE)
      join(key, name, (y) => hints.push({ kind: 'lines', x, y }));
    else {
      const [rows, columns] = variable.dims.filter((dim) => dim === x || dim === y);
      hints.push({ kind: 'map', x: columns, y: rows, z: name });
    }
  }
  return (hints.length > 0 ? hints : scalars).slice(0, MOST_HINTS);
}
