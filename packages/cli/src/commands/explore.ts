import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { JobError, type Solver } from '@spindrift/core';
import { rewriteJob } from '@spindrift/formats';
import type { SiteJob } from '@spindrift/workbench';
import { engineOf } from '../engine.js';
import { filesOf } from '../job-files.js';
import { openJob, type OpenJob } from '../job.js';
import { ancestors, installed, manifestOf } from '../manifest.js';
import { findPlugins } from '../plugins.js';
import { allSolvers } from '../solvers.js';

interface ExploreOptions {
  readonly set?: string[];
  readonly port?: number;
  readonly build?: string;
  readonly open: boolean;
}

/** Its files are those that it names, and those that these lead to, such as the .DTA of a .DSC. */
async function siteJob(name: string, source: OpenJob, solvers: readonly Solver[], isMain = false): Promise<SiteJob> {
  const { job, text, directory } = source;
  const named = filesOf(job).map(({ file }) => file);
  // A job that is wrong is mended on the page.
  const checked =
    isMain || named.length > 0
      ? await engineOf(solvers)
          .check(job, { directory })
          .catch(() => undefined)
      : undefined;
  return {
    name,
    text: await rewriteJob(text, job),
    directory,
    files: [...new Set([...named, ...(checked?.files ?? [])])],
  };
}

/** From the folders `examples` of the package `spindrift` and of each plugin's package. */
async function examplesOf(solvers: readonly Solver[]): Promise<SiteJob[]> {
  const here = dirname(fileURLToPath(import.meta.url));
  const bundle =
    ancestors(here).find((folder) => manifestOf(folder)?.name === 'spindrift') ?? installed('spindrift', here);
  const packages = solvers.map(({ module }) =>
    ancestors(dirname(fileURLToPath(module))).find((folder) => manifestOf(folder)?.spindrift),
  );
  const folders = [bundle, ...packages].flatMap((root) => (root ? [join(root, 'examples')] : [])).filter(existsSync);
  const examples: SiteJob[] = [];
  for (const folder of new Set(folders)) {
    for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
      const source = file.endsWith('.yaml') ? await openJob(join(folder, file)).catch(() => undefined) : undefined;
      if (!source || !solvers.some(({ name }) => name === source.job.solver)) continue;
      const name = dirname(file) === '.' ? `${source.job.solver}/${file}` : file.replaceAll('\\', '/');
      examples.push(await siteJob(name, source, solvers));
    }
  }
  return examples;
}

export default async function explore(path: string | undefined, options: ExploreOptions): Promise<void> {
  const workbench = await import('@spindrift/workbench').catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new JobError([], 'the workbench is a package of its own: npm install @spindrift/workbench');
  });
  if (path === undefined && options.set) throw new JobError([], '--set needs a job');
  const source = path === undefined ? undefined : await openJob(path, options.set);
  const [solvers, plugins] = await Promise.all([allSolvers(), findPlugins()]);
  const needsOf = ({ name }: Solver): string[] => {
    const { peers = [] } = plugins.find(({ solver }) => solver === name) ?? {};
    return plugins.filter((plugin) => peers.includes(plugin.name)).map(({ solver }) => solver);
  };
  const site = await workbench.buildSite({
    solvers: solvers.map((solver) => ({ solver, needs: needsOf(solver) })),
    examples: await examplesOf(solvers),
    job: source && (await siteJob(basename(source.file ?? 'job.yaml'), source, solvers, true)),
  });
  if (options.build !== undefined) {
    workbench.writeSite(site, options.build);
    return console.error(`The site is in ${options.build}. Any host of static files can serve it.`);
  }
  const { address } = await workbench.serveSite(site, { port: options.port, opens: options.open });
  console.log(address);
  console.error('The workbench is at that address until Ctrl-C.');
}
