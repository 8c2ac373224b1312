import { once } from 'node:events';
import { describe, expect } from 'vitest';
import { test } from './cli.js';

const FIT = `# Sample 7
solver: toy
task: line
system:
  centre: 3398 G   # by eye
  width:  '0.8 mT'
fit:
  data:
    name: epr
    file: line.txt
    columns: [{name: field, unit: mT}, {name: spectrum}]
  vary:
    - {name: centre, path: system.centre}
    - {name: width, path: system.width}
`;

/** A line at 340.25 mT, 1.5 mT wide, with a ripple in place of noise. */
function writeFit(project, job = FIT) {
  const fields = Array.from({ length: 81 }, (_, i) => 330 + i / 4);
  const rows = fields.map((field, i) => `${field} ${1 / (1 + ((field - 340.25) / 1.5) ** 2) + 1e-3 * (-1) ** i}`);
  project.write('lab/line.txt', rows.join('\n'));
  project.write('lab/fit.yaml', job);
}

describe.concurrent('a fit', () => {
  test('lists its parameters, and writes outputs that run again from another folder', async ({ project }) => {
    writeFit(project);
    const { stdout, stderr } = await project.run(
      'run lab/fit.yaml --summary -o fitted.yaml -o a.json -o a.svg -o a.html',
    );
    expect(stderr).toBe('');
    expect(stdout).toMatch(/Fitted parameters\n +centre +3402\.\d+ ± 0\.0\d+ G\n +width +1\.\d+ ± 0\.00\d+ mT\n$/);
    const [, centre, width] = /centre: ([\d.]+) G[^]*width: +'([\d.]+) mT'/.exec(project.read('fitted.yaml'));
    expect([Number(centre), Number(width)]).toEqual([expect.closeTo(3402.5, 2), expect.closeTo(1.5, 3)]);
    expect(project.read('fitted.yaml')).toBe(
      FIT.replace('3398', centre).replace('0.8', width).replace('line.txt', 'lab/line.txt'),
    );
    expect(project.read('a.svg')).toMatch(/>model<[^]*>Spectrum<[^]*>Residual \(10⁻³\)<[^]*>Field \(mT\)</);
    expect(project.read('a.html')).toContain('id="correlations"');

    for (const again of await Promise.all(['fitted.yaml', 'a.json'].map((job) => project.run(`run ${job} -o -`))))
      expect(JSON.parse(again.stdout).variables['fit.width'].values[0]).toBeCloseTo(1.5, 3);
  });

  test('adds a varied key that the job left at its default', async ({ project }) => {
    writeFit(project, FIT.replace(/ {2}width: .*\n/, ''));
    const { stdout } = await project.run('run lab/fit.yaml -o -.yaml');
    expect(stdout).toMatch(/^# Sample 7[^]*G +# by eye\n {2}width: 1\.(49|50)\d* mT\n/);
  });

  test('never writes over its data', async ({ project }) => {
    writeFit(project, FIT.replace('line.txt', 'line.csv'));
    project.write('lab/line.csv', '1,2');
    const { status, stderr } = await project.run('run lab/fit.yaml -o lab/line.csv');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/is an input/)]);
  });

  test.for(['inline', 'workers'])('hands in its best point on Ctrl-C: %s', async (backend, { project }) => {
    writeFit(project, `${FIT}  method: simplex\noptions: {seconds: 0.1, announce: true}\n`);
    const child = project.start(`run lab/fit.yaml --backend ${backend} -o a.json -o fitted.yaml`);
    let said = '';
    await new Promise((reached) =>
      child.stderr.on('data', (data) => (said += data).split('computing').length > 8 && reached()),
    );
    child.kill('SIGINT');
    expect(await once(child, 'close')).toEqual([130, null]);
    const { variables, warnings } = JSON.parse(project.read('a.json'));
    expect(said).toContain(`warning: ${warnings[0]}`);
    expect(variables['fit.width'].values[0]).not.toBe(0.8);
    expect(Number(/width: +'(\S+)/.exec(project.read('fitted.yaml'))[1])).toBeCloseTo(
      variables['fit.width'].values[0],
      5,
    );
  });
});
