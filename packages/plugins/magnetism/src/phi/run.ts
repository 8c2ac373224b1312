/** Runs the jobs of a PHI input, and words their refusals and warnings for it. */
import { JobError, type Job, type Result, type TaskContext, type Variable } from '@spindrift/core';
import { AXES } from '../system/molecule.js';
import { addTo } from '../thermal/request.js';
import { isScanned, orientationsOf, scanJob, SCANS, statesJob, type Scanned, type Setting } from './jobs.js';
import { refuse } from './lines.js';
import type { Kind } from './params.js';
import type { Table } from './tables.js';

export type Host = Pick<TaskContext, 'run' | 'keep' | 'warn'>;
export type Variables = Record<string, Variable>;
/** The tables of the .exp files. */
export type Data = Partial<Record<Kind, Table>>;

/** Of a grid's average against the converged one, and the tolerance of the latter. */
const [TOO_COARSE, CHECK] = [0.01, 0.002];
/** PHI has no such variable. */
export const IRRELEVANT = /temperatureChange is missing/;

export async function runJob({ input, model }: Setting, job: Job, host: Pick<Host, 'run'>): Promise<Result> {
  try {
    return await host.run(job);
  } catch (error) {
    if (!(error instanceof JobError)) throw error;
    const path = error.path[0] === 'fit' && error.path[3] === 'experiment' ? error.path.slice(3) : error.path;
    const origin = path
      .map((_, i) => model.origins.get(path.slice(0, path.length - i).join('.')))
      .find((line) => line !== undefined);
    return refuse(origin ?? input.params.mode.line, origin ? error.reason : error.message);
  }
}

export async function runKept(setting: Setting, job: Job, host: Host): Promise<Result> {
  const result = await runJob(setting, job, host);
  for (const kept of result.provenance.jobs ?? [job]) host.keep(kept);
  return result;
}

export function prefixed(prefix: string, variables: Readonly<Variables>): Variables {
  return Object.fromEntries(
    Object.entries(variables).map(([name, own]) => [
      `${prefix}.${name}`,
      { ...own, dims: own.dims.map((dim) => `${prefix}.${dim}`) },
    ]),
  );
}

async function checkAverage(
  setting: Setting,
  kind: Scanned,
  rows: number[] | undefined,
  { variables }: Result,
  host: Host,
): Promise<void> {
  const { input, model, isConverged } = setting;
  if (!SCANS[kind].powder || !(model.anisotropy ?? (kind === 'epr' ? undefined : input.params.staticField))) return;
  if ('direction' in orientationsOf(setting, kind)) {
    if (model.anisotropy && !input.params.switches.Single)
      host.warn(
        `${kind}: the system is anisotropic, and Field names one direction; "Single" in ****Params says that this is a crystal`,
      );
    return;
  }
  if (isConverged) return;
  const job = scanJob({ ...setting, isConverged: true }, kind, rows);
  const converged = await runJob(setting, { ...job, options: { ...job.options, tolerance: CHECK } }, host);
  const [own, right] = [variables, converged.variables].map((all) => all[SCANS[kind].variable].values);
  const least = (kind === 'epr' ? 1 : 0.1) * right.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-300);
  const off = own.reduce(
    (most, value, i) => Math.max(most, Math.abs(value - right[i]) / Math.max(Math.abs(right[i]), least)),
    0,
  );
  if (off > TOO_COARSE)
    host.warn(
      `${kind}: the powder average that Field asks for is not converged: it is off by ${(100 * off).toFixed(1)} %. Raise N in "Field Powder N", or set options.converged`,
    );
}

/** The means of the ascending levels along x, y and z. */
async function meanLevels(setting: Setting, job: Job, host: Host): Promise<Result> {
  const results: Result[] = [];
  for (const direction of AXES)
    results.push(await runKept(setting, { ...job, experiment: { ...job.experiment, direction } }, host));
  const { field, energy } = results[0].variables;
  const values = results.reduce(
    (sum, { variables }) => addTo(sum, variables.energy.values, 1 / 3),
    new Float64Array(energy.values.length) as Float64Array,
  );
  return { ...results[0], variables: { field, energy: { ...energy, values } } };
}

/** On the axis of its data, if it has any. */
export function jobOfKind(setting: Setting, kind: Kind, data: Data): Job {
  return isScanned(kind)
    ? scanJob(
        setting,
        kind,
        data[kind]?.map(([first]) => first),
      )
    : statesJob(setting, kind);
}

export function resultOf(setting: Setting, kind: Kind, data: Data, host: Host): Promise<Result> {
  const isMean = kind === 'zeeman' && 'grid' in orientationsOf(setting, kind);
  return (isMean ? meanLevels : runKept)(setting, jobOfKind(setting, kind, data), host);
}

export async function simulate(setting: Setting, data: Data, host: Host): Promise<Partial<Record<Kind, Result>>> {
  const results: Partial<Record<Kind, Result>> = {};
  const { kinds } = setting.input.params.mode;
  for (const kind of kinds) {
    const known = kind === 'G' && results.levels?.task === 'states' ? results.levels : undefined;
    const result = (results[kind] = known ?? (await resultOf(setting, kind, data, host)));
    if (kind !== 'levels')
      for (const warning of result.warnings.filter((message) => !IRRELEVANT.test(message)))
        host.warn(`${kind}: ${warning}`);
    if (isScanned(kind))
      await checkAverage(
        setting,
        kind,
        data[kind]?.map(([first]) => first),
        result,
        host,
      );
  }
  return results;
}
