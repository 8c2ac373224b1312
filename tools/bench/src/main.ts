import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { compare } from './compare.js';
import { select } from './select.js';
import type { Paths, Suite } from './suite.js';
import { SUITES } from './suites/index.js';
import { table } from './table.js';

function existing(path: string): string {
  // npm runs scripts from the repository's root, and keeps the user's folder in INIT_CWD.
  const absolute = resolve(process.env.INIT_CWD ?? '.', path);
  if (!existsSync(absolute)) throw new InvalidArgumentError(`${absolute} does not exist.`);
  return absolute;
}

const command = new Command('npm run bench --')
  .description('Times Spindrift and its baselines in one run, and compares their results.')
  .argument('[solver]', `one of ${SUITES.map(({ solver }) => solver).join(', ')}; all of them by default`)
  .option('--json', 'print the rows as one JSON array')
  .option('--only <text>', 'run the workloads with this in their name')
  .option('--data <dir>', "the folder of other people's files that some workloads read", existing)
  .option('--easyspin <dir>', "the folder of EasySpin's functions, able to run under Octave", existing)
  .option('--nja <dir>', 'the folder of NJA-CFS', existing)
  .option('--nmr-processing <dir>', 'the folder of the npm package nmr-processing', existing)
  .option('--hphi <path>', 'the program HPhi', existing)
  .option('--openmolcas <path>', "OpenMolcas's program pymolcas", existing)
  .option('--mopac <path>', 'the program mopac', existing)
  .option('--python <path>', 'a Python with SciPy', (path) => (basename(path) === path ? path : existing(path)))
  .option('--pickett <folder>', 'the folder of the programs spcat and spfit', existing)
  .option('--qsim <path>', "qsim's program qsim_base", existing)
  .option('--spirit <dir>', "the folder that holds Spirit's Python package", existing)
  .option('--table', "print the table of methods of a solver's paper, in place of the rows")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .parse();
const {
  json,
  only,
  table: wantsTable,
  ...paths
} = command.opts<Paths & { json?: boolean; only?: string; table?: boolean }>();

function chosenSuites(): Suite[] {
  try {
    return select(SUITES, command.args.at(0), only);
  } catch (error) {
    return command.error((error as Error).message);
  }
}

if (wantsTable) {
  const tables = chosenSuites().flatMap((suite) => suite.table ?? []);
  if (tables.length === 0) command.error('this solver has no table of methods');
  for (const linesOf of tables) for await (const line of linesOf(paths)) console.log(line);
  process.exit(0);
}

const { rows, failures } = await compare(chosenSuites(), paths, console.error);
console.log(json ? JSON.stringify(rows, undefined, 2) : table(rows));
if (failures.length > 0) {
  console.error(['', `${failures.length} failed:`, ...failures].join('\n'));
  process.exitCode = 1;
}
