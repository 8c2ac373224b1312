import type { DataResult, PlotHint } from '@spindrift/core';
import { barPanels, curvePanels, ladderPanels, levelPanels, mapPanels } from './curves.js';
import { fitPanels } from './fit.js';
import { hintsFromDimensions } from './hints.js';
import type { Panel } from './panel.js';
import { texturePanels } from './texture.js';
import { trackPanels } from './tracks.js';

/** The panels of a result's hints or, if those give none, of its dimensions. */
export function panelsOf(result: DataResult): Panel[] {
  const { variables, plots, provenance } = result;
  const sweep = provenance.job?.sweep;
  const swept = Array.isArray(sweep) ? sweep.map(({ name }: { name: string }) => name) : [];
  const draw = (hint: PlotHint): Panel[] => {
    switch (hint.kind) {
      case 'lines':
      case 'sticks':
        return curvePanels(variables, hint);
      case 'levels':
        return levelPanels(variables, hint);
      case 'ladders':
        return ladderPanels(variables, hint);
      case 'tracks':
        return trackPanels(variables, hint);
      case 'contours':
      case 'map':
        return mapPanels(variables, hint);
      case 'texture':
        return texturePanels(variables, hint);
      case 'bars':
        return barPanels(variables, hint, swept);
      case 'fit':
        return fitPanels(result, hint);
      default:
        // A later release may have written it.
        return [];
    }
  };
  const hinted = plots.flatMap(draw);
  return hinted.length > 0 ? hinted : hintsFromDimensions(variables).flatMap(draw);
}

/** What a figure shows: of a fit only its data sets, which already hold the model. */
export function mainPanels(result: DataResult): Panel[] {
  const panels = panelsOf(result);
  const fits = panels.filter(({ residual }) => residual);
  return fits.length > 0 && !result.provenance.job?.sweep ? fits : panels;
}
