import { unitRatio, type DataResult } from '@spindrift/core';
import { COLOURS } from './colours.js';
import type { Axis, Panel, Series } from './panel.js';
import { mainPanels } from './panels.js';

/** An earlier result, to compare with. */
export interface Pinned {
  readonly name: string;
  readonly result: DataResult;
}

/** The first two are those of a single curve and of a fit's model. */
const PIN_COLOURS = COLOURS.slice(2, 7);

function ratioOf(from: Axis, to: Axis): number | undefined {
  if (from.categories?.join() !== to.categories?.join()) return undefined;
  return from.unit === to.unit ? 1 : unitRatio(from.unit, to.unit);
}

/** The curves of the earlier panel that shows the same, in this one's units. Data are not drawn twice. */
function curvesFor(panel: Panel, index: number, earlier: readonly Panel[]): Series[] {
  const alike = earlier.filter(
    ({ x, y, map }) => !map && x.name === panel.x.name && ratioOf(x, panel.x) && ratioOf(y, panel.y),
  );
  const named = alike.filter(({ y, residual }) => y.name === panel.y.name || residual || panel.residual);
  const match = named.find((own) => own === earlier[index]) ?? named.at(0);
  if (!match || panel.map) return [];
  const scaled = (values: readonly number[], key: 'x' | 'y'): number[] => {
    const ratio = ratioOf(match[key], panel[key]) ?? 1;
    return values.map((value) => value * ratio);
  };
  return match.series
    .filter((_, k) => !match.residual || k % 2 === 1)
    .map((own) => ({ ...own, x: scaled(own.x, 'x'), y: scaled(own.y, 'y'), error: undefined }));
}

/** The panels of a result, with the curves of the pinned results behind its own. */
export function figureOf(result: DataResult, pinned: readonly Pinned[]): Panel[] {
  const earlier = pinned.map((pin) => (pin.result === result ? [] : mainPanels(pin.result)));
  return mainPanels(result).map((panel, index) => {
    const behind = pinned.flatMap(({ name }, k) =>
      curvesFor(panel, index, earlier[k]).map((own, curve) => ({
        ...own,
        name: curve === 0 ? name : undefined,
        colour: PIN_COLOURS[k % PIN_COLOURS.length],
      })),
    );
    const isAlone = behind.length > 0 && panel.series.length === 1;
    const own = isAlone ? [{ ...panel.series[0], name: `${result.solver}, now` }] : panel.series;
    return { ...panel, series: [...behind, ...own] };
  });
}
