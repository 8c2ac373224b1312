/** Outputs are opened with the programs that users open them with. */
import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect } from 'vitest';
import { test, tool } from './cli.js';

const PYTHONS = ['/usr/bin/python3', 'python3'];
const HOSTILE = '</script><img src=x onerror="document.title=1">';

const variable = (dims, shape, unit, values, more) => ({ dims, shape, unit, values, ...more });
const count = (length) => Array.from({ length }, (_, i) => i);
const column = (unit, values) => variable(['eprPoint'], [5], unit, values);
const RESULT = {
  format: 1,
  solver: 'toy',
  task: 'line',
  variables: {
    field: variable(['field'], [4], 'mT', [330, 331, 332, 333]),
    parameter: variable(['parameter'], [2], '1', [0, 1], { labels: ['τ', HOSTILE] }),
    cube: variable(['parameter', 'axis', 'field'], [2, 3, 4], 'cm3 K/mol', count(24).with(1, null), {
      error: count(24).map((i) => i / 100),
    }),
    none: variable(['line'], [0], 'MHz', []),
    'fit.τ': variable([], [], 'ns', [3.0214], { error: [0.0138] }),
    [`fit.${HOSTILE}`]: variable([], [], '1', [2], { error: [null] }),
    'fit.correlation': variable(['parameter', 'parameter2'], [2, 2], '1', [1, -0.734, -0.734, 1]),
    'fit.epr.field': column('mT', [300, 310, 320, 330, 340]),
    'fit.epr.data': column('1', [0, 1, null, 1, 0]),
    'fit.epr.model': column('1', [0.1, 0.9, 2, 1.1, 0]),
    'fit.epr.residual': column('1', [0.1, -0.1, null, 0.1, 0]),
  },
  plots: [{ kind: 'fit', set: 'epr', x: 'fit.epr.field' }],
  warnings: [`5 µs is short ${HOSTILE}`],
  provenance: { job: { solver: 'toy', system: { label: HOSTILE } }, citations: ['Lorentz (1906)'] },
};

async function convert(project, out) {
  project.write('result.json', RESULT);
  expect(await project.run(`plot result.json --out ${out}`)).toMatchObject({ status: 0 });
}

const output = (project, program, ...all) =>
  execFileSync(program, all, { cwd: project.directory, encoding: 'utf8', stdio: 'pipe' });

test('xarray opens .nc with its coordinates, labels, units and errors', async ({ project, skip }) => {
  const python = tool(skip, PYTHONS, '-c', 'import xarray, netCDF4');
  await convert(project, 'a.nc');
  const script = `
import json, xarray
d = xarray.open_dataset('a.nc', engine='netcdf4')
at = dict(parameter=1, field=332)
print(json.dumps([
    d.cube.dims, sorted(d.coords), d.field.units, d.cube.units, d.cube.sel(at).values.tolist(),
    d[d.cube.ancillary_variables].sel(at).values.tolist(), int(d.cube.isnull().sum()), d.parameter_labels.values.tolist(),
    d['fit.τ'].item(), d['fit.τ_error'].item(), d.none.shape, d.solver, json.loads(d.warnings), json.loads(d.provenance),
]))`;
  expect(JSON.parse(output(project, python, '-W', 'error::UserWarning', '-c', script))).toEqual([
    ...[['parameter', 'axis', 'field'], ['field', 'parameter', 'parameter_labels'], 'mT', 'cm3 K/mol', [14, 18, 22]],
    ...[[0.14, 0.18, 0.22], 1, ['τ', HOSTILE]],
    ...[3.0214, 0.0138, [0], 'toy', RESULT.warnings, RESULT.provenance],
  ]);
});

test('SciPy opens .mat with the indices in order', async ({ project, skip }) => {
  const python = tool(skip, PYTHONS, '-c', 'import scipy.io');
  await convert(project, 'a.mat');
  const script = `
import json, numpy, scipy.io
m = scipy.io.loadmat('a.mat', simplify_cells=True)
about = m['spindrift']
print(json.dumps([
    m['cube'].shape, m['cube'][1, :, 2].tolist(), m['cube_error'][1, 2, 3], bool(numpy.isnan(m['cube'][0, 0, 1])),
    m['fit_epr_field'].tolist(), m['parameter_labels'].tolist(), m['none'].size,
    about['units']['cube'], about['dims']['cube'].tolist(), about['warnings'], json.loads(about['provenance']),
]))`;
  expect(JSON.parse(output(project, python, '-c', script))).toEqual([
    ...[[2, 3, 4], [14, 18, 22], 0.23, true, [300, 310, 320, 330, 340], ['τ', HOSTILE], 0],
    ...['cm3 K/mol', ['parameter', 'axis', 'field'], RESULT.warnings[0], RESULT.provenance],
  ]);
});

test('an XML parser opens .svg', async ({ project, skip }) => {
  const python = tool(skip, PYTHONS, '-c', 'import xml.etree.ElementTree');
  await project.run([
    'run',
    'job.yaml',
    '--set',
    'system.heights=[1, 2]',
    '--set',
    `system.label='${HOSTILE}&'`,
    '-o',
    'a.json',
  ]);
  project.write('b.json', { ...JSON.parse(project.read('a.json')), plots: [] });
  await project.run('plot b.json --out a.svg');
  const script = `import xml.etree.ElementTree as T; print(list(T.parse('a.svg').getroot().itertext()))`;
  expect(output(project, python, '-c', script)).toContain(`${HOSTILE}& 1`);
});

test('the page works offline in Chromium, zooms, and keeps text as text', async ({ project, skip }) => {
  const name = tool(skip, ['chromium-browser', 'google-chrome', 'chromium'], '--version');
  await convert(project, 'a.html');
  const browser = await chromium.launch({ executablePath: output(project, 'which', name).trim() });
  try {
    const page = await browser.newPage({ offline: true, viewport: { width: 900, height: 1200 } });
    const [requests, errors] = [[], []];
    page.on('request', (request) => requests.push(request.url()));
    page.on('pageerror', (error) => errors.push(error));
    const url = pathToFileURL(project.path('a.html')).href;
    await page.goto(url);
    expect(await page.innerText('#parameters')).toMatch(/τ\s+3.021 ± 0.014 ns/);
    expect(await page.innerText('#correlations')).toContain('-0.734');
    expect(await page.innerText('#cite')).toContain('Lorentz (1906)');
    for (const id of ['#warnings', '#job', '#parameters']) expect(await page.innerText(id)).toContain(HOSTILE);

    const ticks = () => page.locator('[aria-label="x-axis tick label"] text').allTextContents();
    const whole = await ticks();
    expect(whole).toEqual(expect.arrayContaining(['300', '340']));
    // Four points in each of the two parts: the missing one is not drawn as zero.
    expect(await page.locator('[aria-label="dot"] circle').count()).toBe(8);
    const [from, to] = await Promise.all(
      [1, 2].map((i) => page.locator('[aria-label="dot"] circle').nth(i).boundingBox()),
    );
    await page.mouse.move(from.x, from.y);
    await page.mouse.down();
    await page.mouse.move(to.x + to.width, from.y);
    await page.mouse.up();
    const zoomed = (await ticks()).map(Number);
    expect([Math.min(...zoomed), Math.max(...zoomed)]).toEqual([310, 330]);
    await page.mouse.dblclick(from.x, from.y);
    expect(await ticks()).toEqual(whole);
    expect([requests, errors, await page.title(), await page.locator('img').count()]).toEqual([
      [url],
      [],
      'toy line',
      0,
    ]);
  } finally {
    await browser.close();
  }
});
