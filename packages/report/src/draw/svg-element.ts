export const FONT_SIZE = 14;
/** A generous width of one character, since text cannot be measured outside a browser. */
export const CHARACTER_WIDTH = 0.58 * FONT_SIZE;

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Adds an element to `parent`, and returns it. */
export function add(parent: Element, tag: string, attributes: object, text?: string): Element {
  const element = parent.ownerDocument.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [key, value] of Object.entries(attributes))
    if (value !== undefined) element.setAttribute(key, String(value));
  if (text !== undefined) element.textContent = text;
  parent.appendChild(element);
  return element;
}
