/** What the page knows of the solvers and jobs before it has loaded any of them. */
import { isRecord } from '@spindrift/core';

export interface SolverEntry {
  readonly name: string;
  readonly summary: string;
  readonly tasks: readonly { readonly name: string; readonly summary: string }[];
  /** The solvers that it hands jobs to. */
  readonly needs: readonly string[];
  /** The kinds of term, the propagators and the endings of files that it brings. */
  readonly adds: readonly string[];
}

export interface JobEntry {
  readonly name: string;
  readonly text: string;
  /** The address of each file, by its path as the job spells it. */
  readonly files: Readonly<Record<string, string>>;
}

export interface Catalogue {
  readonly solvers: readonly SolverEntry[];
  readonly examples: readonly JobEntry[];
  /** The one that the page opens with. */
  readonly job?: JobEntry;
}

function stringsOf(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return Array.isArray(value) || isRecord(value) ? Object.values(value).flatMap(stringsOf) : [];
}

/** The solvers that a job names, those that they hand jobs to, and any that brings something else that it names. */
export function solversFor(job: unknown, solvers: readonly SolverEntry[]): string[] {
  const words = new Set(stringsOf(job).flatMap((text) => [text, /\.[^.]*$/.exec(text)?.[0].toLowerCase() ?? '']));
  const { solver, fit, sweep } = isRecord(job) ? job : ({} as Record<string, unknown>);
  const named = stringsOf([solver, fit, sweep]);
  const chosen = new Set(solvers.filter(({ name }) => named.includes(name)));
  for (const { needs } of chosen) for (const other of solvers) if (needs.includes(other.name)) chosen.add(other);
  for (const other of solvers) {
    const isLacking = (word: string): boolean =>
      words.has(word) && ![...chosen].some(({ adds }) => adds.includes(word));
    if (other.adds.some(isLacking)) chosen.add(other);
  }
  return [...chosen].map(({ name }) => name);
}
