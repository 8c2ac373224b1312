/** The job of each letter of OpMode. */
import type { Job } from '@spindrift/core';
import { valuesOf, XYZ, type Orientations, type Sweep } from './experiments.js';
import type { Input } from './input.js';
import type { Model } from './model.js';
import type { Kind } from './params.js';

export type Scanned = Exclude<Kind, 'levels' | 'G'>;

/** The task, the variable in the file, and the coordinate in its first column. */
export const SCANS = {
  sus: { task: 'susceptibility', variable: 'chiT', along: 'temperature', powder: XYZ },
  tensor: { task: 'susceptibility-tensor', variable: 'chiT', along: 'temperature', powder: undefined },
  mag: { task: 'magnetization', variable: 'magnetization', along: 'field', powder: { kind: 'zcw', size: 3 } },
  mce: { task: 'magnetocaloric', variable: 'entropyChange', along: 'temperature', powder: { kind: 'zcw', size: 3 } },
  heat: { task: 'heat-capacity', variable: 'heatCapacity', along: 'temperature', powder: { kind: 'zcw', size: 3 } },
  epr: { task: 'epr-series', variable: 'spectrum', along: 'field', powder: { kind: 'zcw', size: 6 } },
  zeeman: { task: 'levels', variable: 'energy', along: 'field', powder: undefined },
} as const;

export const isScanned = (kind: Kind): kind is Scanned => Object.hasOwn(SCANS, kind);

/** On a fixed grid the tolerance only bounds what a reduced basis may cost. */
const AS_EXACT = 1e-6;
const UNITS = { temperature: 'K', field: 'T' };

export interface Setting {
  readonly input: Input;
  readonly model: Model;
  /** Powders are averaged until they converge, whatever `Field` says. */
  readonly isConverged: boolean;
}

export function orientationsOf({ input, model }: Setting, kind: Scanned): Orientations {
  const grid = model.anisotropy || kind === 'epr' ? SCANS[kind].powder : undefined;
  return input.experiments[kind].orientations ?? (grid ? { grid } : { direction: [0, 0, 1] });
}

function axisOf(values: Sweep | readonly number[], unit: string): unknown {
  if (!('points' in values)) return `${values.join(' ')} ${unit}`;
  const { from, to, points, isLog } = values;
  return points === 1 || from === to
    ? axisOf(valuesOf(values), unit)
    : { from: `${from} ${unit}`, to: `${to} ${unit}`, points, ...(isLog && { spacing: 'log' }) };
}

export function jobOf({ input: { params }, model }: Setting, task: string, experiment?: object, options?: object): Job {
  const { staticField } = params;
  const keys = { ...experiment, ...(staticField && { staticField: `${staticField.join(' ')} T` }) };
  return {
    solver: 'magnetism',
    task,
    system: model.system,
    ...(task !== 'multiplets' && { experiment: keys }),
    ...(options && { options }),
  };
}

/** `rows` replace the sweep, and `series` the fields or temperatures that the input lists. */
export function scanJob(setting: Setting, kind: Scanned, rows?: readonly number[], series?: readonly number[]): Job {
  const { experiments, params } = setting.input;
  const { task, along } = SCANS[kind];
  const across = along === 'field' ? 'temperature' : 'field';
  const orientations = orientationsOf(setting, kind);
  const experiment = {
    [along]: axisOf(rows ?? experiments[kind].sweep, UNITS[along]),
    ...(kind !== 'zeeman' && { [across]: axisOf(series ?? experiments[kind].series, UNITS[across]) }),
    ...('direction' in orientations && orientations),
    ...(kind === 'sus' && experiments.isDifferential && { differential: true }),
    ...(kind === 'epr' && {
      ...setting.model.epr,
      parallel: experiments.isParallel ?? false,
      normalize: !experiments.isAbsolute,
    }),
  };
  const grid = 'grid' in orientations && !setting.isConverged && kind !== 'zeeman' ? orientations : undefined;
  if (kind === 'epr')
    return jobOf(setting, task, experiment, {
      ...grid,
      ...(experiments.subspace && { subspace: experiments.subspace }),
    });
  const isExact = grid ?? 'direction' in orientations;
  return jobOf(setting, task, experiment, {
    ...grid,
    ...(isExact && { tolerance: AS_EXACT }),
    ...(params.switches.Approx && { method: 'first-order' }),
  });
}

export function statesJob(setting: Setting, kind: 'levels' | 'G'): Job {
  const { doublets, switches } = setting.input.params;
  if (kind === 'levels' && switches.Approx)
    return jobOf(setting, 'levels', { field: '0 T' }, { method: 'first-order' });
  return jobOf(setting, 'states', doublets && { doublets });
}
