// Only commander loads here. Each command is imported when it is called, so that --help is quick.
import { createRequire } from 'node:module';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { fail, harmless } from './messages.js';

const MOST_WORKERS = 1024;

const { version } = createRequire(import.meta.url)('../package.json') as { version: string };
const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const wholeNumber =
  (most: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from 1 to ${most}.`);
  };

/** An action that loads the module whose default export is the command. */
const lazily =
  <Arguments extends unknown[]>(load: () => Promise<{ default: (...all: Arguments) => unknown }>) =>
  async (...all: Arguments): Promise<void> =>
    void (await (await load()).default(...all));

const program = new Command('spindrift')
  .description('Spin-physics solvers with one job format')
  .version(version)
  .exitOverride()
  .configureOutput({ outputError: (text, write) => write(harmless(text)) })
  .addHelpText('after', '\nTo start:\n  spindrift list\n  spindrift init SOLVER > job.yaml\n  spindrift run job.yaml');

const withJob = (command: Command): Command =>
  command
    .argument('<job>', 'a YAML or JSON job, a stored result, or - for standard input')
    .option('-s, --set <path=value>', 'change one value of the job; may be repeated', collect);

const withOutputs = (command: Command): Command =>
  command
    .option(
      '-o, --out <file>',
      'write .json, .csv, .nc, .mat, .svg, .png, .html, .yaml (the job), a file that the task attaches, or all of ' +
        'those to folder/; - is JSON and -.csv is CSV on standard output; may be repeated',
      collect,
    )
    .option('--summary', 'print the summary although --out is given');

const withMachine = (command: Command): Command =>
  command
    .option('--workers <n>', 'the number of threads (default: one for each core)', wholeNumber(MOST_WORKERS))
    .addOption(
      new Option('--linear-algebra <name>', "embedded WebAssembly, or the system's LAPACK (default: auto)").choices([
        'auto',
        'embedded',
        'lapack',
      ]),
    )
    .option('--redis <url>', 'the server of the queue, as redis://:PASSWORD@HOST:6379 (default: $SPINDRIFT_REDIS)');

withMachine(withOutputs(withJob(program.command('run').description('run a job'))))
  .addOption(
    new Option('--backend <name>', 'where the work runs (default: auto)').choices([
      'auto',
      'inline',
      'workers',
      'webgpu',
      'queue',
    ]),
  )
  .option('--checkpoint <folder>', 'keep finished work there, and go on from what it holds')
  .option('--gpu', 'on the queue, use the workers that have --gpu')
  .action(lazily(() => import('./commands/run.js')));

withMachine(program.command('worker').description('work for the runs on a Redis queue, until stopped'))
  .option('--gpu', 'use the GPU, for the runs that have --gpu')
  .action(lazily(() => import('./commands/worker.js')));

program
  .command('explore [job]')
  .description('open a job, or the examples, in the browser: with sliders, data and fits')
  .option('-s, --set <path=value>', 'change one value of the job; may be repeated', collect)
  .option('--port <n>', 'the port on 127.0.0.1 (default: any free one)', wholeNumber(65535))
  .option('--no-open', 'only print the address')
  .addOption(new Option('--build <folder>', 'write the page as a static site, and serve nothing').conflicts('port'))
  .action(lazily(() => import('./commands/explore.js')));

withJob(program.command('check').description('validate a job, and estimate its memory and work')).action(
  lazily(() => import('./commands/check.js')),
);

withOutputs(program.command('plot <result>').description('draw a stored result, or write it in another format')).action(
  lazily(() => import('./commands/plot.js')),
);

withOutputs(program.command('read <file>').description('show a data file, or write it as a result or a plot'))
  .option('--columns <list>', "name a table's columns, as in field/G,spectrum,sigma,skip")
  .action(lazily(() => import('./commands/read.js')));

program
  .command('list')
  .description('list the installed solvers')
  .action(lazily(() => import('./commands/list.js')));

program
  .command('devices')
  .description('list what there is to compute on')
  .action(lazily(() => import('./commands/devices.js')));

program
  .command('describe <solver> [task]')
  .description("show a solver's tasks, with their keys, units, defaults and outputs")
  .action(lazily(() => import('./commands/describe.js')));

program
  .command('init <solver> [task]')
  .description('print a commented job to start from')
  .action(lazily(() => import('./commands/init.js')));

program
  .command('schema [solver] [task]')
  .description('print the JSON Schema of jobs, for editors')
  .action(lazily(() => import('./commands/schema.js')));

program
  .command('new-plugin <name>')
  .description('make a small solver package to start from, in a new folder of that name')
  .action(lazily(() => import('./commands/new-plugin.js')));

const isKnown = (name: string): boolean => program.commands.some((command) => command.name() === name);

/** Plugins are looked for only if the command is none of those above. The help shows all that are installed. */
async function addDropIns(wanted = '--help'): Promise<void> {
  if (isKnown(wanted)) return;
  const { findPlugins, installedPlugins } = await import('./plugins.js');
  for (const plugin of wanted.startsWith('-') ? installedPlugins() : await findPlugins())
    for (const [name, description] of Object.entries(plugin.commands ?? {}).filter(([own]) => !isKnown(own)))
      withMachine(program.command(name).description(description))
        .argument('[files...]', 'in any order; the first gives its stem to those that are not named')
        .action(async (files: string[], options: object) =>
          (await import('./commands/drop-in.js')).default(plugin, name, files, options),
        );
}

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || fail(error));

try {
  await addDropIns(process.argv[2]);
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else fail(error);
}
