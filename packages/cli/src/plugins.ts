/** Finds solver packages by their `package.json`, and loads only the ones that are asked for. */
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Solver } from '@spindrift/core';

export interface Plugin {
  readonly solver: string;
  /** Of the package. */
  readonly name: string;
  readonly version: string;
  readonly description: string;
  readonly directory: string;
  /** Packages that it may hand jobs to: its peer dependencies. */
  readonly peers: readonly string[];
}

interface Manifest {
  name?: string;
  version?: string;
  description?: string;
  exports?: unknown;
  spindrift?: { solver?: unknown };
  dependencies?: object;
  devDependencies?: object;
  optionalDependencies?: object;
  peerDependencies?: object;
}

function manifestOf(directory: string): Manifest | undefined {
  try {
    return JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8')) as Manifest;
  } catch {
    return undefined;
  }
}

function ancestors(directory: string): string[] {
  return dirname(directory) === directory ? [directory] : [directory, ...ancestors(dirname(directory))];
}

/** The project that the working directory is in, which may itself be a plugin, and what it depends on. */
function projectPackages(): string[] {
  const root = ancestors(process.cwd()).find(manifestOf);
  if (root === undefined) return [];
  const { dependencies, devDependencies, optionalDependencies } = manifestOf(root) ?? {};
  const installed = (name: string): string[] =>
    ancestors(root)
      .map((directory) => join(directory, 'node_modules', name))
      .filter(existsSync)
      .slice(0, 1);
  return [root, ...Object.keys({ ...dependencies, ...devDependencies, ...optionalDependencies }).flatMap(installed)];
}

/** The `@spindrift` packages that this program could import. */
function neighbours(): string[] {
  return ancestors(dirname(fileURLToPath(import.meta.url)))
    .map((directory) => join(directory, 'node_modules', '@spindrift'))
    .filter(existsSync)
    .flatMap((scope) => readdirSync(scope).map((name) => join(scope, name)));
}

/** Sorted by solver. Where two packages name the same one, the project's wins. */
export function findPlugins(): Plugin[] {
  const plugins = new Map<string, Plugin>();
  for (const directory of [...projectPackages(), ...neighbours()]) {
    const {
      spindrift,
      name = directory,
      version = '',
      description = '',
      peerDependencies,
    } = manifestOf(directory) ?? {};
    const solver = spindrift?.solver;
    if (typeof solver !== 'string' || plugins.has(solver)) continue;
    const peers = Object.keys(peerDependencies ?? {});
    plugins.set(solver, { solver, name, version, description, directory: realpathSync(directory), peers });
  }
  return [...plugins.values()].sort((a, b) => (a.solver < b.solver ? -1 : 1));
}

/** What `import` finds in an `exports` field. Node 20 can resolve an import only from the importing file. */
function exported(entry: unknown): string | undefined {
  if (typeof entry === 'string') return entry;
  return Object.entries(entry ?? {})
    .filter(([condition]) => /^(\.|node|import|default|\d+)$/.test(condition))
    .map(([, target]) => exported(target))
    .find((target) => target !== undefined);
}

export async function loadPlugin({ solver, name, directory }: Plugin): Promise<Solver> {
  try {
    const entry = exported(manifestOf(directory)?.exports);
    const file = entry ? join(directory, entry) : createRequire(import.meta.url).resolve(`${directory}/`);
    const loaded = ((await import(pathToFileURL(file).href)) as { default?: Solver }).default;
    if (loaded?.name !== solver) throw new Error(`its default export is not the solver ${solver}`);
    return loaded;
  } catch (error) {
    throw new Error(`the plugin ${name} cannot be loaded: ${(error as Error).message}`, { cause: error });
  }
}
