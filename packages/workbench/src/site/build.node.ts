import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Solver } from '@spindrift/core';
import type { Catalogue, JobEntry, SolverEntry } from '../catalogue.js';
import { bundleScripts } from './bundle.node.js';

export interface SiteJob {
  /** Of its file, as `sle/01-nitroxide.yaml`. */
  readonly name: string;
  readonly text: string;
  /** Where its paths start. */
  readonly directory: string;
  /** Those that it reads, as it spells them. */
  readonly files: readonly string[];
}

export interface SiteContents {
  /** Each with the names of the solvers that it hands jobs to. */
  readonly solvers: readonly { readonly solver: Solver; readonly needs: readonly string[] }[];
  readonly examples: readonly SiteJob[];
  readonly job?: SiteJob;
}

/** Every file by its address: its bytes, or its path on disk. */
export type Site = ReadonlyMap<string, Uint8Array | string>;

export const CATALOGUE = 'catalogue.json';
const STATIC = fileURLToPath(new URL('../../static', import.meta.url));

function entryOf({ solver, needs }: SiteContents['solvers'][number]): SolverEntry {
  const { name, summary, tasks, terms = [], propagators = [], readers = [] } = solver;
  return {
    name,
    summary,
    tasks: Object.entries(tasks).map(([task, own]) => ({ name: task, summary: own.summary })),
    needs,
    adds: [
      ...terms.map(({ kind }) => kind),
      ...propagators.map((propagator) => propagator.name),
      ...readers.flatMap(({ extensions }) => extensions.map((ending) => ending.replace(/^\.?/, '.'))),
    ],
  };
}

export async function buildSite({ solvers, examples, job }: SiteContents): Promise<Site> {
  const site = new Map<string, Uint8Array | string>(await bundleScripts(solvers.map(({ solver }) => solver)));
  for (const name of readdirSync(STATIC)) site.set(name, join(STATIC, name));

  // A file's address is a number, so that no request is ever turned into a path.
  const addresses = new Map<string, string>();
  const addressOf = (path: string): string => {
    const address = addresses.get(path) ?? `files/${addresses.size}`;
    addresses.set(path, address);
    site.set(address, path);
    return address;
  };
  const listed = ({ name, text, directory, files }: SiteJob): JobEntry => {
    const present = files.filter((file) => statSync(resolve(directory, file), { throwIfNoEntry: false })?.isFile());
    return {
      name,
      text,
      files: Object.fromEntries(present.map((file) => [file, addressOf(resolve(directory, file))])),
    };
  };
  const catalogue: Catalogue = {
    solvers: solvers.map(entryOf),
    job: job && listed(job),
    examples: examples.map(listed),
  };
  return site.set(CATALOGUE, new TextEncoder().encode(JSON.stringify(catalogue)));
}
