/** Packages on disk, as their `package.json` describes them. */
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';

export interface Manifest {
  name?: string;
  version?: string;
  description?: string;
  exports?: unknown;
  spindrift?: { solver?: unknown; inputs?: Record<string, string>; commands?: Record<string, string> };
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
}

export function manifestOf(directory: string): Manifest | undefined {
  try {
    return JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8')) as Manifest;
  } catch {
    return undefined;
  }
}

export function ancestors(directory: string): string[] {
  return dirname(directory) === directory ? [directory] : [directory, ...ancestors(dirname(directory))];
}

/** The folder of the package that an import from `directory` would find. */
export function installed(name: string, directory: string): string | undefined {
  const found = ancestors(directory)
    .map((folder) => join(folder, 'node_modules', name))
    .find(existsSync);
  return found && realpathSync(found);
}

/** The nearest folder with a `package.json`, from the working directory upwards. */
export function projectRoot(): string | undefined {
  return ancestors(process.cwd()).find(manifestOf);
}
