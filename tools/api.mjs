// `npm run api` writes the report of the public API to `api/`. With --check it only shows what differs, and then fails.
// Names of reports, such as `core` or `cli`, limit it to those.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { createEngine } from '@spindrift/scheduler';
import { PACKAGES, ROOT } from './packages.mjs';

/** @import { JsonSchema, Solver } from '@spindrift/core' */

const fresh = mkdtempSync(join(tmpdir(), 'spindrift-api-'));

/**
 * The declaration file of an entry of `exports`; where Node has its own, that one.
 * @type {(entry: unknown) => string | undefined}
 */
function typesOf(entry) {
  const { types, node } = /** @type {{ types?: string, node?: unknown }} */ (entry);
  return types ?? (node ? typesOf(node) : undefined);
}

/** @type {(directory: string, types: string, name: string) => string} */
function declarations(directory, types, name) {
  const entry = join(directory, types);
  const compilerOptions = { module: 'nodenext', target: 'es2023', types: [], strict: true, skipLibCheck: true };
  const config = ExtractorConfig.prepare({
    configObject: {
      projectFolder: directory,
      mainEntryPointFilePath: entry,
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: fresh,
        reportTempFolder: fresh,
        includeForgottenExports: true,
      },
      newlineKind: 'lf',
    },
    configObjectFullPath: undefined,
    packageJsonFullPath: join(directory, 'package.json'),
  });
  Extractor.invoke(config, { localBuild: true, messageCallback: (message) => void (message.handled = true) });
  const file = join(fresh, `${name}.api.md`);
  const report = readFileSync(file, 'utf8');
  rmSync(file);
  const code = report.slice(report.indexOf('```ts') + 5, report.lastIndexOf('```')).replace(/^ *\/\/.*\n|^\n/gm, '');
  // The order within an inferred union of literals depends on what an incremental build has seen before.
  return code.replace(/(?:"[^"\n]*"|\b\d+)(?: \| (?:"[^"\n]*"|\d+\b))+/g, (union) =>
    union.split(' | ').sort().join(' | '),
  );
}

/** Blocks whose keys the core defines, or that repeat others. */
const NOT_OPENED = ['spins', 'terms', 'components'];

/** @type {(schema: JsonSchema, path: string) => string[]} */
function keysOf(schema, path) {
  if (schema['x-shape'] !== undefined || NOT_OPENED.some((key) => path.endsWith(`.${key}`))) return [path];
  const forms = [schema.oneOf ?? schema.anyOf ?? [], schema.items ?? []].flat();
  const below = [
    ...forms.flatMap((form) => keysOf(/** @type {JsonSchema} */ (form), path)),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, part]) => keysOf(part, path ? `${path}.${key}` : key)),
  ];
  return below.length > 0 ? [...new Set(below)] : [path];
}

/**
 * A solver's inferred types run to thousands of lines. What programs rely on is its keys and its variables.
 * @type {(solver: Solver) => string}
 */
function tasksOf(solver) {
  const { schema } = createEngine({ plugins: [solver] });
  const lines = Object.entries(solver.tasks).flatMap(([task, { outputs, attachments = {} }]) => [
    task,
    ...keysOf(schema(solver.name, task), '').map((key) => `  key ${key}`),
    ...Object.entries(outputs).map(([name, { dims, unit }]) => `  variable ${name}[${dims.join(', ')}] in ${unit}`),
    ...Object.keys(attachments).map((ending) => `  file ${ending}`),
  ]);
  return `${lines.join('\n')}\n`;
}

/** Each command, with its flags. */
function commands() {
  /** @type {(...words: string[]) => string[]} */
  const help = (...words) => {
    const { stdout } = spawnSync(process.execPath, [join(ROOT, 'bin/spindrift.js'), ...words, '--help'], {
      encoding: 'utf8',
    });
    return [...stdout.matchAll(/^ {2}(\S.*?) {2}/gm)].map(([, usage]) => usage);
  };
  const lines = help()
    .filter((usage) => !/^(-|help)/.test(usage))
    .flatMap((usage) => [
      usage,
      ...help(usage.split(' ')[0]).flatMap((flag) => (/^-(?!h)/.test(flag) ? `  ${flag}` : [])),
    ]);
  return `${lines.join('\n')}\n`;
}

const kept = join(ROOT, 'api');
const names = process.argv.slice(2).filter((word) => word !== '--check');
/** @type {(name: string) => boolean} */
const isWanted = (name) => names.length === 0 || names.includes(name);

try {
  if (names.length > 0) cpSync(kept, fresh, { recursive: true });
  if (isWanted('cli')) writeFileSync(join(fresh, 'cli.txt'), commands());
  for (const { directory, manifest } of PACKAGES) {
    for (const [subpath, entry] of Object.entries(manifest.exports ?? {})) {
      const types = typesOf(entry);
      const name = manifest.name.replace('@spindrift/', '') + subpath.slice(1).replaceAll('/', '-');
      if (!types || !isWanted(name)) continue;
      const isSolver = manifest.spindrift && subpath === '.';
      const report = isSolver ? tasksOf((await import(manifest.name)).default) : declarations(directory, types, name);
      writeFileSync(join(fresh, `${name}.txt`), report);
    }
  }
  if (!process.argv.includes('--check')) {
    rmSync(kept, { recursive: true, force: true });
    cpSync(fresh, kept, { recursive: true });
  } else if (spawnSync('git', ['--no-pager', 'diff', '--no-index', kept, fresh], { stdio: 'inherit' }).status !== 0) {
    console.error('The public API has changed. If that is meant, run "npm run api" and commit the report.');
    process.exitCode = 1;
  }
} finally {
  rmSync(fresh, { recursive: true });
}
