/** Panels as SVG text, without a browser. The build bundles this module, because its libraries are hundreds of files. */
import { parseHTML } from 'linkedom';
import type { Panel } from '../figure/panel.js';
import { drawPanel, WIDTH } from './draw-panel.js';

const blankDocument = (): Document => (parseHTML('<html><body></body></html>') as { document: Document }).document;

/** A thousandth of a pixel is more than print can show. */
const tidy = (svg: Element): string =>
  svg.outerHTML.replace(/<[^>]*>/g, (tag) => tag.replace(/(\.\d{3})\d+\b(?!e)/g, '$1'));

/** For a page to hold. */
export function panelMarkup(panel: Panel): string {
  return tidy(drawPanel(blankDocument(), panel).svg);
}

/** A file of its own, with the panels one below the other. */
export function figureFile(panels: readonly Panel[]): string {
  let height = 0;
  const drawings = panels.map((panel) => {
    const drawing = drawPanel(blankDocument(), panel);
    drawing.svg.setAttribute('y', String(height));
    height += drawing.height;
    return tidy(drawing.svg);
  });
  const size = `width="${WIDTH}" height="${height}"`;
  const root = `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${WIDTH} ${height}">`;
  return [root, `<rect ${size} fill="white"/>`, ...drawings, '</svg>\n'].join('\n');
}
