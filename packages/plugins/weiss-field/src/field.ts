/** The Weiss field m: any real vector for each site and time. It leaves the mean alone, and changes the variance. */
import { below, JobError, unitScale, type PrepareContext, type Vector } from '@spindrift/core';
import type { Quench } from '@spindrift/quench';

/** Linear between its times, and constant beyond them. `values` is [time][site][axis]. */
export interface SharedField {
  readonly times: Float64Array;
  readonly values: Float64Array;
}

/** With `local`, each trajectory uses its own mean spins. */
export type WeissField = SharedField | 'local';

export function staticField(vectors: readonly Vector[]): SharedField {
  return { times: Float64Array.of(0), values: Float64Array.from(vectors.flat()) };
}

/** [site][axis] */
export function fieldAt({ times, values }: SharedField, time: number): Float64Array {
  const width = values.length / times.length;
  const row = (index: number): Float64Array => values.subarray(index * width, (index + 1) * width);
  const after = times.findIndex((other) => other > time);
  if (after <= 0) return row(after === 0 ? 0 : times.length - 1);
  const share = (time - times[after - 1]) / (times[after] - times[after - 1]);
  const later = row(after);
  return row(after - 1).map((value, i) => value + share * (later[i] - value));
}

/** The field of an earlier result. From another number of sites, it is the mean over them. */
export function readField(
  file: string,
  { units, model, times: wanted }: Quench,
  context: PrepareContext,
): Promise<SharedField> {
  return below(['options', 'weissField', 'file'], async () => {
    const { variables } = await context.readData(file);
    const names = ['time', 'weissSx', 'weissSy', 'weissSz'];
    const missing = names.find((name) => !variables[name]?.values.every(Number.isFinite));
    if (missing) throw new JobError([], `${file} has no ${missing}; give a result of weiss-field`);
    const [time, ...axes] = names.map((name) => variables[name]);
    if (axes.some(({ dims }) => dims.join() !== 'time,site'))
      throw new JobError([], `${file} holds more than one field; give the result of a single job`);
    if ((time.unit === '1') !== (units === 'natural'))
      throw new JobError([], `${file} is not in ${units} units, as this job is`);
    const scale = units === 'natural' ? 1 : unitScale(time.unit, 'time');
    const times = time.values.map((value) => value * scale);
    if (times[times.length - 1] < wanted[wanted.length - 1] * (1 - 1e-9))
      context.warn(`the field in ${file} ends before this job does, and keeps its last value`);

    const [sites, stored] = [model.spins.length, axes[0].shape[1]];
    const values = new Float64Array(3 * sites * times.length);
    axes.forEach((component, axis) => {
      for (let k = 0; k < times.length; k++) {
        const row = component.values.subarray(k * stored, (k + 1) * stored);
        const mean = row.reduce((sum, value) => sum + value) / stored;
        for (let site = 0; site < sites; site++)
          values[3 * (k * sites + site) + axis] = stored === sites ? row[site] : mean;
      }
    });
    return { times, values };
  });
}
