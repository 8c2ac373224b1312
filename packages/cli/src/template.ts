/** The files of a new plugin, for `new-plugin` and for the generator of this repository's own. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { JobError, quoted } from '@spindrift/core';

const TEMPLATE = fileURLToPath(new URL('../template', import.meta.url));

/** Contents by path. In the template, `__name__` stands for the solver; npm would drop a file named `.gitignore`. */
export function templateFiles(name: string): Record<string, string> {
  if (!/^[a-z][a-z\d]*(-[a-z\d]+)*$/.test(name) || name.length > 60)
    throw new JobError([], `${quoted(name)} cannot name a solver; use lower-case words joined by -, as in spin-wave`);
  const paths = readdirSync(TEMPLATE, { recursive: true, encoding: 'utf8' });
  return Object.fromEntries(
    paths
      .filter((path) => statSync(join(TEMPLATE, path)).isFile())
      .map((path) => [
        path
          .replaceAll(sep, '/')
          .replace('gitignore', '.gitignore')
          .replace(/\.template$/, ''),
        readFileSync(join(TEMPLATE, path), 'utf8').replaceAll('__name__', name),
      ]),
  );
}
