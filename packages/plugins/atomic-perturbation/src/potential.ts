/** From the job's keys to the potential. */
import { below, JobError, type PrepareContext } from '@spindrift/core';
import { splineThrough } from '@spindrift/numerics';
import type { Options } from './schema.js';
import type { Potential } from './zeroth-order.js';

const COLUMNS = [{ name: 'r' }, { name: 'V' }];

async function tableOf(file: string, { readData }: PrepareContext): Promise<Potential> {
  const { r, V } = (await readData(file, { columns: COLUMNS })).variables;
  if (r.values.length < 4 || [r, V].some((column) => column.labels ?? column.values.some(Number.isNaN)))
    throw new JobError([], `${file} needs four or more rows of two numbers: r in bohr, and V in hartree`);
  const row = r.values.findIndex((own, i) => (i > 0 ? own <= r.values[i - 1] : own < 0));
  if (row >= 0) throw new JobError([], `in ${file}, r must increase from 0 or more, but not so at ${r.values[row]}`);
  const products = r.values.map((own, i) => own * V.values[i]);
  return { kind: 'table', spline: splineThrough(r.values, products) };
}

export async function potentialOf(options: Options, charge: number, context: PrepareContext): Promise<Potential> {
  const { potential, fraction = 2 / 3, screening } = options;
  if (options.fraction !== undefined && potential !== 'exchangeless')
    throw new JobError(['options', 'fraction'], 'belongs to the potential exchangeless; leave it out, or choose that');
  if ((screening !== undefined) !== (potential === 'screened'))
    throw new JobError(
      ['options', 'screening'],
      screening === undefined
        ? 'is missing; the potential screened needs its σ'
        : 'belongs to the potential screened; leave it out, or choose that',
    );
  if (screening !== undefined && screening >= charge)
    throw new JobError(['options', 'screening'], `must be below the nuclear charge, ${charge}`);
  if (typeof potential === 'object')
    return below(['options', 'potential', 'file'], () => tableOf(potential.file, context));
  if (potential === 'exchangeless') return { kind: potential, fraction };
  return potential === 'core-hartree-fock' ? { kind: potential } : { kind: 'screened', screening: screening ?? 0 };
}
