/** Finds solver packages by their `package.json`, and loads only the ones that are asked for. */
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Solver } from '@spindrift/core';
import { projectConfig } from './config.js';
import { ancestors, installed, manifestOf, projectRoot } from './manifest.js';
import { warn } from './messages.js';

export interface Plugin {
  readonly solver: string;
  /** Of the package, or the path of a local module. */
  readonly name: string;
  readonly version: string;
  readonly description: string;
  /** Packages that it may hand jobs to: its peer dependencies. */
  readonly peers: readonly string[];
  /** By their ending, the files of other programs that it runs, each with the task that takes it as `system.file`. */
  readonly inputs?: Readonly<Record<string, string>>;
  /** What each command that it contributes does, by its name. */
  readonly commands?: Readonly<Record<string, string>>;
  /** Fails with a message that names the plugin. */
  load(this: void): Promise<Solver>;
}

/** A package and what it depends on. The package `spindrift` stands for all that it brings. */
function withDependencies(directory: string, isProject: boolean): string[] {
  const { dependencies, devDependencies, optionalDependencies } = manifestOf(directory) ?? {};
  const names = Object.keys({ ...dependencies, ...(isProject && devDependencies), ...optionalDependencies });
  const bundle = isProject && names.includes('spindrift') && installed('spindrift', directory);
  const direct = names.flatMap((name) => installed(name, directory) ?? []);
  return [directory, ...direct, ...(bundle ? withDependencies(bundle, false) : [])];
}

/** The `@spindrift` packages that this program could import. */
function neighbours(): string[] {
  return ancestors(dirname(fileURLToPath(import.meta.url)))
    .map((directory) => join(directory, 'node_modules', '@spindrift'))
    .filter(existsSync)
    .flatMap((scope) => readdirSync(scope).map((name) => join(scope, name)));
}

/** What `import` finds in an `exports` field. Node 20 can resolve an import only from the importing file. */
function exported(entry: unknown): string | undefined {
  if (typeof entry === 'string') return entry;
  return Object.entries(entry ?? {})
    .filter(([condition]) => /^(\.|node|import|default|\d+)$/.test(condition))
    .map(([, target]) => exported(target))
    .find((target) => target !== undefined);
}

async function load(name: string, path: string, solver?: string): Promise<Solver> {
  try {
    const entry = exported(manifestOf(path)?.exports);
    if (!existsSync(path)) throw new Error('there is no such file or folder');
    const file = entry ? join(path, entry) : createRequire(import.meta.url).resolve(solver ? `${path}/` : path);
    if (!existsSync(file)) throw new Error(`it has no file ${entry}; has it been built?`);
    const loaded = ((await import(pathToFileURL(file).href)) as { default?: Solver }).default;
    if (!loaded || loaded.name !== (solver ?? loaded.name))
      throw new Error(`its default export is not ${solver ? `the solver ${solver}` : 'a solver'}`);
    // An engine of its own refuses it if it is malformed, or written for another contract.
    new (await import('@spindrift/core')).Registry({ plugins: [loaded] });
    return loaded;
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    throw new Error(`the plugin ${name} cannot be loaded: ${reason}`, { cause: error });
  }
}

function packaged(directory: string): Plugin[] {
  const { spindrift, name = directory, version = '', description = '', peerDependencies } = manifestOf(directory) ?? {};
  const solver = spindrift?.solver;
  if (typeof solver !== 'string') return [];
  const peers = Object.keys(peerDependencies ?? {});
  return [
    {
      solver,
      name,
      version,
      description,
      peers,
      inputs: spindrift?.inputs,
      commands: spindrift?.commands,
      load: () => load(name, realpathSync(directory), solver),
    },
  ];
}

/** A plain module has to be loaded to tell its name. */
async function local(name: string, path: string): Promise<Plugin[]> {
  const found = packaged(path);
  if (found.length > 0) return found;
  const loaded = await load(name, path).catch((error: Error) => warn(error.message));
  if (!loaded) return [];
  const { name: solver, version = '', summary: description = '' } = loaded;
  return [{ solver, name, version, description, peers: [], load: () => Promise.resolve(loaded) }];
}

/** Sorted by solver. Where two name the same one, the first wins. */
function distinct(plugins: readonly Plugin[]): Plugin[] {
  return plugins
    .filter((plugin) => plugin === plugins.find(({ solver }) => solver === plugin.solver))
    .sort((a, b) => (a.solver < b.solver ? -1 : 1));
}

/** Whatever the config file says. The project may itself be a plugin. */
export function installedPlugins(): Plugin[] {
  const root = projectRoot();
  return distinct([...(root ? withDependencies(root, true) : []), ...neighbours()].flatMap(packaged));
}

async function pick(): Promise<Plugin[]> {
  const config = await projectConfig();
  if (!config) return installedPlugins();
  const { file, solvers, plugins } = config;
  const added = (await Promise.all(plugins.map((path) => local(path, resolve(dirname(file), path))))).flat();
  const kept = installedPlugins().filter(({ solver }) => solvers?.includes(solver) ?? true);
  const all = distinct([...added, ...kept]);
  for (const name of solvers ?? []) {
    if (all.some(({ solver }) => solver === name)) continue;
    const { unknownSolver } = await import('@spindrift/core');
    const names = [...added, ...installedPlugins()].map(({ solver }) => solver);
    warn(`${file}: solvers: ${unknownSolver(name, names).reason}`);
  }
  return all;
}

let picked: Promise<Plugin[]> | undefined;

/** The plugins of this project. */
export const findPlugins = (): Promise<Plugin[]> => (picked ??= pick());
