/** Made-up results, one for each kind of plot. */

export const range = (count, at) => Array.from({ length: count }, (_, i) => at(i));

export function variable(dims, unit, values, more = {}) {
  const shape = dims.length === 0 ? [] : [values.length];
  const error = more.error && Float64Array.from(more.error);
  return { dims, shape, unit, values: Float64Array.from(values), ...more, error };
}

export function result(variables, plots = [], more = {}) {
  const job = { solver: 'toy', task: 'line' };
  const provenance = { job, versions: { spindrift: '1.0.0' }, backend: 'inline', linearAlgebra: 'none', seconds: 0.1 };
  return { format: 1, solver: 'toy', task: 'line', variables, plots, warnings: [], provenance, ...more };
}

const lorentzian = (x) => 1 / (1 + x * x);
const derivative = (x) => -2 * x * lorentzian(x) ** 2;
const noise = (i) => ((Math.sin(i * 12.9898) * 43758.5453) % 1) / 2;
const field = range(401, (i) => 330 + i / 20);
const triplet = (width) => field.map((b) => [-3, 0, 3].reduce((sum, m) => sum + derivative((b - 340 - m) / width), 0));
const time = range(50, (i) => i / 10);
const temperature = range(30, (i) => 2 * 150 ** (i / 29));
const model = triplet(0.6).filter((_, i) => i % 2 === 0);

export const gallery = {
  lines: result(
    {
      field: variable(['field'], 'mT', field),
      component: variable(['component'], '1', [0, 1], { labels: ['fast', 'slow'] }),
      spectrum: variable(
        ['field'],
        '1',
        triplet(0.3).map((y, i) => 1e-5 * (y + triplet(1)[i])),
      ),
      componentSpectra: variable(
        ['component', 'field'],
        '1',
        [...triplet(0.3), ...triplet(1)].map((y) => 1e-5 * y),
        { shape: [2, 401] },
      ),
    },
    [{ kind: 'lines', x: 'field', y: ['spectrum', 'componentSpectra'], yLabel: 'First derivative' }],
  ),
  bands: result({
    time: variable(['time'], 'us', time),
    sx: variable(
      ['time'],
      '1',
      time.map((t) => Math.cos(3 * t) * Math.exp(-t / 2)),
      { error: time.map((t) => 0.03 * t) },
    ),
    sz: variable(
      ['time'],
      '1',
      time.map((t) => 1 - Math.exp(-t)),
      { error: time.map(() => 0.04) },
    ),
  }),
  sweep: result(
    {
      J: variable(
        ['J'],
        'cm-1',
        range(21, (i) => i - 10),
      ),
      temperature: variable(['temperature'], 'K', temperature),
      chiT: variable(
        ['J', 'temperature'],
        'cm3 K/mol',
        range(21, (i) => temperature.map((t) => 3 / (3 + Math.exp((i - 10) / t)))).flat(),
        { shape: [21, 30] },
      ),
    },
    [{ kind: 'lines', x: 'temperature', y: ['chiT'] }],
  ),
  map: result({
    width: variable(
      ['width'],
      'mT',
      range(40, (i) => 0.2 + i / 20),
    ),
    field: variable(['field'], 'mT', field),
    spectrum: variable(['width', 'field'], '1', range(40, (i) => triplet(0.2 + i / 20)).flat(), { shape: [40, 401] }),
  }),
  sticks: result(
    {
      shift: variable(['line'], 'ppm', [1.1, 1.2, 1.3, 3.5, 3.6, 3.7, 3.8]),
      intensity: variable(['line'], '1', [3, 6, 3, 1, 3, 3, 1]),
    },
    [{ kind: 'sticks', x: 'shift', y: ['intensity'], reverse: true }],
  ),
  ladder: result({ energy: variable(['state'], 'cm-1', [0, 0, 112, 180, 410, 430]) }, [
    { kind: 'levels', y: ['energy'] },
  ]),
  zeeman: result(
    {
      field: variable(['field'], 'T', time),
      energy: variable(
        ['field', 'state'],
        'GHz',
        time.flatMap((b) => [-1, 0, 1].map((m) => m * Math.hypot(20, 28 * b) - 60 * m * m)),
        { shape: [50, 3] },
      ),
    },
    [{ kind: 'levels', x: 'field', y: ['energy'] }],
  ),
  bars: result({
    orderParameter: variable([], '1', [0.42], { error: [0.05] }),
    biaxiality: variable([], '1', [-0.1]),
  }),
  fit: result(
    {
      parameter: variable(['parameter'], '1', [0, 1], { labels: ['tau', 'width'] }),
      'fit.tau': variable([], 'ns', [3.0214], { error: [0.0138] }),
      'fit.tau.low': variable([], 'ns', [2.99]),
      'fit.tau.high': variable([], 'ns', [3.05]),
      'fit.width': variable([], 'mT', [0.6], { error: [NaN] }),
      'fit.correlation': variable(['parameter', 'parameter2'], '1', [1, -0.734, -0.734, 1], { shape: [2, 2] }),
      'fit.epr.field': variable(
        ['eprPoint'],
        'mT',
        field.filter((_, i) => i % 2 === 0),
      ),
      'fit.epr.data': variable(
        ['eprPoint'],
        '1',
        model.map((y, i) => y + noise(i) / 8),
      ),
      'fit.epr.model': variable(['eprPoint'], '1', model),
      'fit.epr.residual': variable(
        ['eprPoint'],
        '1',
        model.map((_, i) => -noise(i) / 8),
      ),
    },
    [{ kind: 'fit', set: 'epr', x: 'fit.epr.field' }],
    { warnings: ['the data do not fix width'] },
  ),
};
