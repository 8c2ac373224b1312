/** Table 2 of Ivanov, Uzdin and Jónsson (2021), over the seeds 1 to 40. */
import type { Paths } from '../../suite.js';
import { measureSpirit, open, type Setting } from './setting.js';

const PATCHES: Setting = { side: 40, start: Array.from({ length: 40 }, (_, n) => n + 1) };
/** These take up to a million evaluations for each start, so they get only the first few. */
const [SLOW, SLOW_STARTS] = [['vpo', 'dissipative-ll', 'damped-ll'], 3];
/** A name, its options, and the paper's mean count of evaluations. */
const METHODS: readonly (readonly [string, object, number?])[] = [
  ['lbfgs', {}, 724],
  ['lbfgs, no preconditioner', { preconditioner: false }, 724],
  ['sn-cg', { method: 'sn-cg' }, 2542],
  ['cg-fr', { method: 'cg-fr' }, 4827],
  ['vpo', { method: 'vpo' }, 47041],
  ['dissipative-ll', { method: 'dissipative-ll' }, 124309],
  ['damped-ll', { method: 'damped-ll' }],
];

const mean = (all: readonly number[]): number => all.reduce((sum, value) => sum + value) / all.length;
const median = (all: readonly number[]): number =>
  mean(all.toSorted((a, b) => a - b).slice((all.length - 1) >> 1, (all.length >> 1) + 1));
const line = ([name, ...cells]: readonly (string | number)[]): string =>
  String(name).padEnd(26) +
  cells.map((cell) => (typeof cell === 'number' ? cell.toFixed(0) : cell).padStart(13)).join('');

export async function* paperTable(paths: Paths): AsyncGenerator<string> {
  yield line(['', '', 'evaluations', '', '', 'iterations', 'seconds']);
  yield line(['method', 'starts', 'median', 'mean', 'the paper', 'mean', 'mean', 'unconverged']);
  if (paths.spirit) {
    const { seconds, values } = await measureSpirit(PATCHES, paths);
    const counts = Array.from(values).filter((_, n) => n % 3 === 2);
    yield line([
      'Spirit, LBFGS_OSO',
      counts.length,
      median(counts),
      mean(counts),
      '',
      mean(counts) - 1,
      (seconds / counts.length).toPrecision(2),
    ]);
  }
  const { run, files, dispose } = await open(PATCHES, paths);
  try {
    const starts = await files();
    for (const [name, options, published = ''] of METHODS) {
      const runs: number[][] = [];
      for (const file of starts.slice(0, SLOW.includes(name) ? SLOW_STARTS : undefined)) {
        const { variables, provenance } = await run('minimize', { initial: { file } }, options);
        const [evaluations, iterations, torque] = ['evaluations', 'iterations', 'maxTorque'].map(
          (key) => variables[key].values[0],
        );
        runs.push([evaluations, iterations, provenance.seconds, Number(torque > 1e-5)]);
      }
      const [evaluations, iterations, seconds, missed] = runs[0].map((_, column) => runs.map((row) => row[column]));
      yield line([
        name,
        runs.length,
        median(evaluations),
        mean(evaluations),
        published,
        mean(iterations),
        mean(seconds).toPrecision(2),
        mean(missed) * runs.length,
      ]);
    }
  } finally {
    await dispose();
  }
}
