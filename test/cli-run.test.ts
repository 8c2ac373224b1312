import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, lstatSync, mkdirSync, readdirSync, statSync, symlinkSync, truncateSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { BIN, JOB, test, tool } from './cli.js';

/** Would outlast the test, so that a refusal must come before the work. */
const ENDLESS = '--set options.seconds=1000';

describe.concurrent('run', () => {
  test('writes each output and says nothing', async ({ project }) => {
    const outcome = await project.run('run job.yaml --out a.json --out a.CSV --out a.svg --out a.png');
    expect(outcome).toEqual({ status: 0, stdout: '', stderr: '' });
    const { variables, provenance } = JSON.parse(project.read('a.json'));
    expect(variables.spectrum.values[45]).toBeCloseTo(0.5, 12);
    expect(provenance.job.system.heights).toEqual([1]);
    expect(project.read('a.CSV')).toMatch(/^field \(mT\),spectrum,/);
    expect(project.read('a.svg')).toContain('Field (mT)');
    expect(project.read('a.png').slice(1, 4)).toBe('PNG');
    expect(project.names()).toHaveLength(4);
  });

  test('prints a summary with a plot, and warnings on standard error', async ({ project }) => {
    const { stdout, stderr } = await project.run('run job.yaml --set options.trouble=warn');
    expect(stdout).toMatch(/^toy line[^]*area +3\.142 ± 0\.010 mT[^]*[⠁-⣿][^]*Field \(mT\)/);
    expect(stderr).toBe('warning: line is in trouble\n');
  });

  test('works as a filter, also on UTF-16, and keeps the summary out of the pipe', async ({ project }) => {
    const input = Buffer.from(`\ufeff${JOB.replaceAll('\n', '\r\n')}`, 'utf16le');
    const flags = '--backend workers --workers 2 --linear-algebra embedded';
    const { stdout, stderr } = await project.run(`run - --out - --summary ${flags}`, { input });
    expect(JSON.parse(stdout).provenance.backend).toBe('workers');
    expect(stderr).toMatch(/^toy line/);
  });

  test('--set changes, adds and removes values, and the job can be saved so', async ({ project }) => {
    const settings = ['system.centre=3.35 kG', 'system.heights=[1, 2]', 'system.heights.1=5', 'system.width='];
    const { stdout } = await project.run([
      'run',
      'job.yaml',
      '-o',
      '-',
      '-o',
      'b.yaml',
      ...settings.flatMap((one) => ['--set', one]),
    ]);
    const system = { centre: '3.35 kG', heights: [1, 5], width: '1 mT', label: 'line' };
    expect(JSON.parse(stdout).provenance.job.system).toEqual(system);
    expect(project.read('b.yaml')).toContain('  centre: 3.35 kG # g = 2 at 9.5 GHz\n  heights: [1, 5]\n');
  });

  test('a stored result is drawn and run again', async ({ project }) => {
    await project.run('run job.yaml --out a.json --out a.svg');
    const [again] = await Promise.all([project.run('run a.json --out -'), project.run('plot a.json --out b.svg')]);
    expect(JSON.parse(again.stdout).variables).toEqual(JSON.parse(project.read('a.json')).variables);
    expect(project.read('b.svg')).toBe(project.read('a.svg'));
  });

  test('attached files are picked by their ending, or all go to a folder', async ({ project }) => {
    const { status, stderr } = await project.run('run job.yaml -o x.never -o x_width.res -o all/');
    expect(project.read('x_width.res')).toBe('0.001\n');
    expect(readdirSync(project.path('all'))).toEqual(['job_centre.res', 'job_width.res']);
    expect([status, stderr]).toEqual([2, 'this run made no .never file\n']);
  });

  test('an output follows a link and keeps its permissions', async ({ project }) => {
    project.write('real.json', 'old');
    chmodSync(project.path('real.json'), 0o600);
    symlinkSync('real.json', project.path('link.json'));
    await project.run('run job.yaml --out link.json');
    expect(lstatSync(project.path('link.json')).isSymbolicLink()).toBe(true);
    expect(statSync(project.path('real.json')).mode & 0o777).toBe(0o600);
    expect(JSON.parse(project.read('real.json')).solver).toBe('toy');
  });

  test('a reader that leaves early is no failure', async ({ project }) => {
    const child = project.start('run job.yaml --set experiment.field.points=200000 --out -.csv');
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await once(child, 'exit')).toEqual([0, null]);
  });
});

describe.concurrent('bad input ends with status 2 and one message', () => {
  const refuses = async (outcome, message) => {
    const { status, stdout, stderr } = await outcome;
    expect(stderr.trimEnd()).toMatch(message);
    expect([status, stdout, stderr.trimEnd().split('\n').length]).toEqual([2, '', 1]);
  };

  test.for([
    ['centre', 'center', /^job.yaml:5:3: system.center: unknown key; did you mean centre\?$/],
    ["'10 G'", '10 s', /^job.yaml:6:3: system.width: .*mT/],
    ['101', '0', /^job.yaml:8:38: experiment.field.points: expected a whole number/],
    ['toy', 'absent', /^job.yaml:2:1: solver: .*@spindrift\/absent/],
    ['task: line', 'task: lin', /^job.yaml:3:1: task: .*did you mean line/],
    ['experiment', 'options: {bytes: 1e18}\nexperiment', /^job.yaml:4:1: .*too large.*lower options.bytes$/],
    [JOB, '# nothing', /^job.yaml: is empty/],
    [JOB, '1 2\n3 4', /^job.yaml: a job has the keys/],
  ])('a job with %j as %j', ([from, to, message], { project }) => {
    project.write('job.yaml', JOB.replace(from, to));
    return refuses(project.run('run job.yaml --out a.json'), message);
  });

  test.for([
    ['run absent.yaml', /^cannot read absent.yaml: there is no such file/],
    ['run job.yaml --set system.widht=3', /^--set system.widht=3: .*did you mean width/],
    ['run job.yaml --set width', /expected path=value/],
    ['run job.yaml --workers 0', /whole number from 1/],
    ['run job.yaml --backend gpu', /auto, inline, workers/],
    [`run job.yaml ${ENDLESS} --out x.res`, /must end in one of _centre.res, _width.res$/],
    [`run job.yaml ${ENDLESS} --out absent/a.json`, /^cannot write absent\/a.json: there is no folder absent$/],
    [`run job.yaml ${ENDLESS} --out job.yaml/a.json`, /not a folder$/],
    [`run job.yaml ${ENDLESS} --out - --out -.csv`, /only one output/],
    ['describe toy lines', /did you mean line/],
    ['plot job.yaml', /takes a result/],
  ])('%s', ([line, message], { project }) => refuses(project.run(line), message));

  test('an unknown ending, before the work', async ({ project }) => {
    const { status, stderr } = await project.run(`run job.yaml ${ENDLESS} --out a.xlsx`);
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/--out a.xlsx: the name must end in one of .*\.json, \.csv/),
    ]);
  });

  test('an output that is a folder, or the job itself', async ({ project }) => {
    mkdirSync(project.path('a.json'));
    project.write('job.json', JOB);
    await refuses(project.run(`run job.yaml ${ENDLESS} --out a.json`), /it is a folder/);
    await refuses(project.run(`run job.json ${ENDLESS} --out ./job.json`), /is an input/);
  });

  test('a file over the limit', ({ project }) => {
    truncateSync(project.path('job.yaml'), 260e6);
    return refuses(project.run('check job.yaml'), /^job.yaml: is over the limit of 250 MB$/);
  });

  test.for([
    ['h5wasm', 'a.nc'],
    ['@resvg/resvg-js', 'a.png'],
  ])('without %s, %s says what to install', ([name, out], { project }) =>
    refuses(
      project.run(`run job.yaml ${ENDLESS} --out ${out}`, { node: project.without(name) }),
      `npm install ${name}`,
    ),
  );
});

describe.concurrent('a run that does not finish leaves earlier files alone', () => {
  test('a failure ends with status 1', async ({ project }) => {
    project.write('a.json', 'old');
    const outcome = await project.run('run job.yaml --set options.trouble=fail --out a.json');
    expect(outcome).toEqual({ status: 1, stdout: '', stderr: 'error: the kernel gave up\n' });
    expect([project.names(), project.read('a.json')]).toEqual([['a.json'], 'old']);
  });

  test.for(['inline', 'workers'])('Ctrl-C ends a unit that never returns: %s', async (backend, { project }) => {
    project.write('a.json', 'old');
    const child = project.start(
      `run job.yaml ${ENDLESS} --set options.announce=true --backend ${backend} --out a.json`,
    );
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
    expect([project.names(), project.read('a.json')]).toEqual([['a.json'], 'old']);
  });

  test('Ctrl-C while a file is written', async ({ project }) => {
    const write = `function* () { yield new Uint8Array(1); console.log('writing'); for (;;) yield new Uint8Array(1); }`;
    project.install(
      'slow',
      `export default { name: 'slow', tasks: {}, formats: [{ ending: '.slow', write: ${write} }] };`,
    );
    project.write('a.slow', 'old');
    const child = project.start('run job.yaml --out a.slow');
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
    expect([project.names(), project.read('a.slow')]).toEqual([['a.slow'], 'old']);
  });
});

test('long work shows a bar with the time left on a terminal, and nothing elsewhere', async ({ project, skip }) => {
  const python = tool(skip, ['python3'], '-c', 'import pty');
  const line = 'run job.yaml --set options.units=30 --set options.seconds=0.04 --backend inline --out a.json';
  const inTerminal = ['-c', 'import pty, sys; pty.spawn(sys.argv[1:])', process.execPath, BIN, ...line.split(' ')];
  const piped = project.run(line);
  const shown = execFileSync(python, inTerminal, {
    cwd: project.directory,
    encoding: 'utf8',
    env: { ...process.env, TERM: 'xterm' },
  });
  expect(shown).toMatch(/█+░+ +\d+ % +\d+ s left/);
  expect(shown.endsWith('\r\x1b[K')).toBe(true);
  expect((await piped).stderr).toBe('');
});
