import { JobError } from '@spindrift/core';

export interface Element {
  readonly tag: string;
  readonly attributes: Partial<Record<string, string>>;
  children: Element[];
}

type Parsed = Record<string, unknown>;
const DEEPEST = 30;

export const element = (tag: string, attributes: Element['attributes'], children: Element[] = []): Element => ({
  tag,
  attributes,
  children,
});

function elementsOf(nodes: readonly Parsed[], depth: number): Element[] {
  if (depth > DEEPEST) throw new JobError([], `is nested more than ${DEEPEST} deep`);
  return nodes.flatMap((node) => {
    const tag = Object.keys(node).find((key) => key !== ':@') ?? '#';
    return /^[#?]/.test(tag) ? [] : [element(tag, node[':@'] ?? {}, elementsOf(node[tag] as Parsed[], depth + 1))];
  });
}

export async function parseXml(text: string): Promise<Element[]> {
  if (/<!(DOCTYPE|ENTITY)/i.test(text)) throw new JobError([], 'has a DOCTYPE, which no .pgo file has');
  const { XMLParser } = await import('fast-xml-parser');
  const parser = new XMLParser({ preserveOrder: true, ignoreAttributes: false, attributeNamePrefix: '' });
  let nodes: Parsed[];
  try {
    nodes = parser.parse(text.trimStart(), true) as Parsed[];
  } catch (error) {
    throw new JobError(
      [],
      `is not whole, well-formed XML: ${String(error)
        .replace(/^Error: |\s+/g, ' ')
        .replace(/:(\d+):\w+$/, ' (line $1)')
        .trim()
        .slice(0, 200)}`,
    );
  }
  return elementsOf(nodes, 0);
}

const escaped = (text: string): string =>
  text.replace(/[&<>"]/g, (mark) => `&${{ '&': 'amp', '<': 'lt', '>': 'gt' }[mark] ?? 'quot'};`);

export function writeXml({ tag, attributes, children }: Element, indent = ''): string {
  const head = Object.entries(attributes).reduce(
    (text, [key, value]) => (value === undefined ? text : `${text} ${key}="${escaped(value)}"`),
    tag,
  );
  if (children.length === 0) return `${indent}<${head}/>\n`;
  return `${indent}<${head}>\n${children.map((child) => writeXml(child, `${indent}  `)).join('')}${indent}</${tag}>\n`;
}
