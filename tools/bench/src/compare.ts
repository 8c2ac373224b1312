import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { deviation } from './deviation.js';
import { measureIsolated, type IsolatedMeasurement } from './isolate.js';
import { Unavailable, type Paths, type Suite, type Workload } from './suite.js';

export interface Row {
  readonly solver: string;
  readonly workload: string;
  readonly seconds: number;
  readonly peakMegabytes: number;
  readonly baseline: string;
  readonly baselineSeconds: number;
  /** The baseline's time over ours. */
  readonly ratio: number;
  /** The least acceptable ratio. */
  readonly goal: number;
  /** The largest difference between the two results, over the peak. */
  readonly deviation: number;
}

export interface Comparison {
  readonly rows: Row[];
  /** Sides that failed or that disagree. A missed goal is not a failure: it shows in its row. */
  readonly failures: string[];
}

function requireFiles({ files = [] }: Workload, { data }: Paths): void {
  const missing = files.filter((file) => data === undefined || !existsSync(join(data, file)));
  if (missing.length > 0) throw new Unavailable(`needs ${missing.join(', ')} under ${data ?? '--data DIR'}`);
}

/** Measures each workload once and each of its baselines, one process at a time. */
export async function compare(
  suites: readonly Suite[],
  paths: Paths,
  log: (line: string) => void,
  isolated = measureIsolated,
): Promise<Comparison> {
  const rows: Row[] = [];
  const failures: string[] = [];
  for (const { solver, workloads } of suites) {
    for (const workload of workloads) {
      const request = { solver, workload: workload.name, paths };
      let measured: Promise<IsolatedMeasurement> | undefined;
      if (workload.baselines.length === 0) failures.push(`${solver}/${workload.name} has no baseline`);
      for (const baseline of workload.baselines) {
        const title = `${solver}/${workload.name} against ${baseline.name}`;
        try {
          requireFiles(workload, paths);
          const theirs = await ('measure' in baseline
            ? baseline.measure(paths)
            : isolated({ ...request, baseline: baseline.name }));
          const ours = await (measured ??= isolated(request));
          const row: Row = {
            solver,
            workload: workload.name,
            seconds: ours.seconds,
            peakMegabytes: ours.peakMegabytes,
            baseline: baseline.name,
            baselineSeconds: theirs.seconds,
            ratio: theirs.seconds / ours.seconds,
            goal: baseline.goal,
            deviation: baseline.tolerance === null ? NaN : deviation(ours.values, theirs.values, baseline.shapeOnly),
          };
          rows.push(row);
          // Written so that NaN fails.
          if (baseline.tolerance !== null && !(row.deviation <= baseline.tolerance)) {
            throw new Error(
              `they differ by ${row.deviation.toPrecision(2)} of the peak; ${baseline.tolerance} is allowed`,
            );
          }
          log(`measured ${title}`);
        } catch (error) {
          const message = `${title}: ${error instanceof Error ? error.message : String(error)}`;
          if (!(error instanceof Unavailable)) failures.push(message);
          log(`${error instanceof Unavailable ? 'skipped' : 'FAILED'} ${message}`);
        }
      }
    }
  }
  return { rows, failures };
}
