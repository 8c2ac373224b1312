/** Changes the values in a job's text, and leaves its comments and layout alone. */
import { isAlias, isCollection, isMap, isNode, isScalar, isSeq, stringify, visit, type Document } from 'yaml';
import { yamlDocument } from './yaml.js';

type Path = (string | number)[];
interface Change {
  readonly path: Path;
  readonly value: unknown;
}

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

function changes(from: unknown, to: unknown, path: Path = []): Change[] {
  if (Object.is(from, to)) return [];
  const [before, after] = [from, to].map((value) => (Array.isArray(value) ? value.length : isObject(value)));
  if (!isObject(from) || !isObject(to) || before !== after) return [{ path, value: to }];
  return [...new Set([...Object.keys(from), ...Object.keys(to)])].flatMap((key) =>
    changes(from[key], to[key], [...path, Array.isArray(to) ? Number(key) : key]),
  );
}

/** One scalar for another, in the same quotes. Undefined if the change is of any other kind. */
function replacement(document: Document, { path, value }: Change): { range: number[]; text: string } | undefined {
  const node = document.getIn(path, true);
  if (!isScalar(node) || !node.range || node.value === null || value === undefined || isObject(value)) return undefined;
  if (typeof value !== 'string' || node.type === 'QUOTE_DOUBLE' || !/^[\w.+-][\w .+\-/()\u0080-\uffff]*$/.test(value))
    return { range: node.range, text: JSON.stringify(value) };
  return {
    range: node.range,
    text: node.type === 'QUOTE_SINGLE' ? `'${value}'` : stringify(value, { lineWidth: 0 }).trim(),
  };
}

/** Values that were shared may now differ, so each alias and merged key gets a copy of its own. */
function unshare(document: Document): void {
  const job = document.toJS() as unknown;
  const copy = (value: unknown) => document.createNode(value, { flow: true, aliasDuplicateObjects: false });
  const walk = (node: unknown, value: unknown): unknown => {
    if (isAlias(node)) return Object.assign(copy(value), { comment: node.comment });
    if (isSeq(node)) node.items = node.items.map((item, i) => walk(item, (value as unknown[])[i]));
    if (isMap(node) && isObject(value)) {
      node.items = node.items.filter(({ key }) => isScalar(key) && key.source !== '<<');
      for (const pair of node.items) pair.value = walk(pair.value, value[String(pair.key)]);
      for (const key of Object.keys(value)) if (!node.has(key)) node.set(key, copy(value[key]));
    }
    return node;
  };
  walk(document.contents, job);
  visit(document, { Value: (_, node) => void delete node.anchor });
}

/** Through the syntax tree, which keeps comments but not always the spacing. */
function restructure(document: Document, all: readonly Change[]): string {
  for (const { path, value } of all) {
    const old = document.getIn(path, true);
    if (value === undefined) document.deleteIn(path);
    else if (isScalar(old) && typeof old.value === typeof value) Object.assign(old, { value, minFractionDigits: 0 });
    else {
      const flow = Array.isArray(value) || (isCollection(old) && old.flow);
      const node = document.createNode(value, { flow, aliasDuplicateObjects: false });
      document.setIn(path, Object.assign(node, { comment: isNode(old) ? old.comment : undefined }));
    }
  }
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

export function rewriteYaml(text: string, job: unknown): string {
  const reads = (candidate: string): boolean => changes(yamlDocument(candidate).toJS(), job).length === 0;
  const document = yamlDocument(text);
  const all = changes(document.toJS(), job);
  const edits = all.map((change) => replacement(document, change));
  if (edits.every((edit) => edit !== undefined)) {
    const edited = edits
      .sort((a, b) => b.range[0] - a.range[0])
      .reduce((whole, edit) => whole.slice(0, edit.range[0]) + edit.text + whole.slice(edit.range[1]), text);
    if (reads(edited)) return edited;
  }
  if (all.some(({ path }) => path.length === 0)) return stringify(job, { aliasDuplicateObjects: false, lineWidth: 0 });
  unshare(document);
  return restructure(document, all);
}
