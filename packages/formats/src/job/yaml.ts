import { formatBytes, JobError, type JobPath } from '@spindrift/core';
import { isAlias, isMap, isNode, isScalar, isSeq, Lexer, Parser, parseDocument, visit } from 'yaml';
import type { Document, ErrorCode } from 'yaml';
import { DEEPEST, LARGEST_YAML, TOO_DEEP } from './limits.js';
import { position } from './position.js';

/** For the slips that people make, words that say what to do. */
const ADVICE: Partial<Record<ErrorCode, string>> = {
  TAB_AS_INDENT: 'YAML does not allow tabs as indentation; use blanks',
  MULTIPLE_DOCS: 'a second document starts here; a file holds one job',
  TAG_RESOLVE_FAILED: 'a job is plain data and takes no tags; put a value that starts with ! in quotes',
  BLOCK_AS_IMPLICIT_KEY: 'a second key follows on this line or the next; check the indentation, or use { }',
};

/** The parser recurses, so depth is checked on its stack while it reads. */
function checkDepth(text: string, name: string): void {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    // Besides the collections, the stack holds the document and a scalar.
    if (parser.stack.length > DEEPEST + 2)
      throw new JobError([], `${position(name, text, parser.offset - 1)}: ${TOO_DEEP}`);
  }
}

/** The syntax tree, unchecked. No-break spaces, which come with text pasted from a page, count as blanks. */
export function yamlDocument(text: string): Document.Parsed {
  // The library's own search for repeated keys takes quadratic time.
  const options = { prettyErrors: false, merge: true, uniqueKeys: false, resolveKnownTags: false, schema: 'core' };
  return parseDocument(text.replace(/[\u00a0\u202f]/g, ' '), options);
}

export function parseYaml(text: string, name: string): unknown {
  if (text.length > LARGEST_YAML) {
    const remedy = 'put long lists of numbers in a data file, or write the job as JSON';
    throw new JobError([], `${name}: is over the limit of ${formatBytes(LARGEST_YAML)} for YAML; ${remedy}`);
  }
  checkDepth(text, name);
  const document = yamlDocument(text);
  const refusal = (offset: number | undefined, reason: string): JobError =>
    new JobError([], `${position(name, text, offset ?? 0)}: ${reason}`);
  const problem = [...document.errors, ...document.warnings].at(0);
  const stray = problem && /^ *(```|\/\/)/m.exec(text);
  if (stray) throw refusal(stray.index, `a line cannot start with ${stray[1]}; remove it, or make it a comment with #`);
  if (problem) throw refusal(problem.pos[0], ADVICE[problem.code] ?? problem.message.slice(0, 200));

  const anchors = new Set<string | undefined>();
  visit(document, (_, node, above) => {
    if (isAlias(node)) {
      if (!anchors.has(node.source))
        throw refusal(node.range?.[0], 'no earlier anchor has this name; put a value that starts with * in quotes');
      if (above.some((parent) => isNode(parent) && 'anchor' in parent && parent.anchor === node.source))
        throw refusal(node.range?.[0], 'this alias is inside its own anchor');
    } else if (isNode(node)) anchors.add(node.anchor);
    if (!isMap(node)) return;
    const keys = new Set<string>();
    for (const { key } of node.items) {
      if (!isScalar(key)) throw refusal((isNode(key) ? key : node).range?.[0], 'a key must be a word');
      const word = String(key.value);
      if (keys.has(word)) throw refusal(key.range?.[0], `the key "${word.slice(0, 60)}" is given twice; keep one`);
      keys.add(word);
    }
  });
  try {
    return document.toJS();
  } catch (error) {
    throw new JobError([], `${name}: ${(error as Error).message}`);
  }
}

export function locate(text: string, name: string, path: JobPath): string {
  const document = yamlDocument(text);
  let node: unknown = document.contents;
  let offset = document.contents?.range[0] ?? 0;
  for (const step of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === `${step}`) : null;
    const entry = isSeq(node) ? node.items[Number(step)] : pair?.key;
    if (!isNode(entry)) break;
    offset = entry.range?.[0] ?? offset;
    node = pair ? pair.value : entry;
  }
  return position(name, text, offset);
}
