/** The scripts of the page. They are bundled where they are used, since only there are the plugins known. */
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Solver } from '@spindrift/core';
import { build, type Plugin } from 'esbuild';
import { licencesOf } from '@spindrift/report/licences';

const OUT = fileURLToPath(new URL('../site/out', import.meta.url));
const script = (path: string): string => fileURLToPath(new URL(`../${path}.js`, import.meta.url));

/** Fills the empty table of `engine/loaders.ts`. Each dynamic import becomes a file that loads when it is called. */
function loaders(solvers: readonly Solver[]): Plugin {
  const entries = solvers.map(
    ({ name, module }) => `${JSON.stringify(name)}: () => import(${JSON.stringify(fileURLToPath(module))})`,
  );
  return {
    name: 'loaders',
    setup(bundler) {
      bundler.onLoad({ filter: /loaders\.js$/ }, ({ path }) =>
        path === script('engine/loaders') ? { contents: `export const LOADERS = {${entries.join(',')}};` } : undefined,
      );
    },
  };
}

export async function bundleScripts(solvers: readonly Solver[]): Promise<Map<string, Uint8Array>> {
  const { outputFiles, metafile } = await build({
    entryPoints: {
      page: script('page/main'),
      engine: script('engine/engine-worker'),
      pool: script('engine/pool-worker'),
    },
    chunkNames: 'parts/[hash]',
    outdir: OUT,
    write: false,
    metafile: true,
    bundle: true,
    splitting: true,
    minify: true,
    keepNames: true,
    legalComments: 'none',
    format: 'esm',
    target: 'es2023',
    // A plugin that needs Node then fails when it is picked, and leaves the others working.
    external: ['node:*', 'canvas'],
    plugins: [loaders(solvers)],
    logLevel: 'silent',
  });
  const files = new Map(outputFiles.map(({ path, contents }) => [relative(OUT, path).replaceAll('\\', '/'), contents]));
  return files.set('licences.txt', new TextEncoder().encode(licencesOf(Object.keys(metafile.inputs))));
}
