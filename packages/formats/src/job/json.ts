import { JobError } from '@spindrift/core';
import { DEEPEST, LARGEST_YAML, TOO_DEEP } from './limits.js';
import { position } from './position.js';

/** Finds what `JSON.parse` lets pass: a key given twice, and nesting without end. */
export function checkStructure(text: string, name: string): void {
  const open: Set<string>[] = [];
  for (const { 0: token, 1: key, 2: colon, index } of text.matchAll(/("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[[\]{}]/g)) {
    const refusal = (reason: string): JobError => new JobError([], `${position(name, text, index)}: ${reason}`);
    if (token === '{' || token === '[') {
      if (open.push(new Set()) > DEEPEST) throw refusal(TOO_DEEP);
    } else if (key === undefined) open.pop();
    else if (colon) {
      if (open.at(-1)?.has(key)) throw refusal(`the key ${key.slice(0, 60)} is given twice; keep one`);
      open.at(-1)?.add(key);
    }
  }
}

/** The object that the text holds, or undefined if the text may be YAML. */
export function parseJson(text: string, name: string): unknown {
  if (!/^\s*\{/.test(text)) return undefined;
  // A large file cannot be YAML, and is refused sooner this way.
  if (text.length > LARGEST_YAML) checkStructure(text, name);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    if (text.length <= LARGEST_YAML) return undefined;
    throw new JobError([], `${name}: is not valid JSON, and perhaps cut short: ${(error as Error).message}`);
  }
  if (text.length <= LARGEST_YAML) checkStructure(text, name);
  return value;
}
