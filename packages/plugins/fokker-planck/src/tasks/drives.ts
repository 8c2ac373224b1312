/** The fields and currents of a job. */
import { JobError, type JobPath, type QuantityKind, type Vector, type Vocabulary } from '@spindrift/core';
import { z } from 'zod';
import type { Currents, Described, Drive } from '../device/device.js';
import { TOTAL_CURRENT } from '../device/schema.js';
import { ZERO } from '../vectors.js';

const DENSITY: QuantityKind = { name: 'a current density', usual: ['MA/cm2', 'A/m2'], scales: { 'A/m2': 1 } };
const CURRENT: QuantityKind = {
  name: 'a current or a current density',
  usual: ['uA', 'MA/cm2', 'A/m2'],
  scales: { A: 1, 'A/m2': 1 },
};

/** Reads as `schema` does, and then by the first of the `forms` that fits. Its faults are the ones reported. */
function firstThatFits<Input, Output>(
  schema: z.ZodType,
  meta: z.core.GlobalMeta | undefined,
  forms: readonly z.ZodType<Output>[],
) {
  return z
    .custom<Input>()
    .transform((value, context): Output => {
      for (const form of forms) {
        const parsed = form.safeParse(value);
        if (parsed.success) return parsed.data;
      }
      const [{ path, message } = { path: [], message: 'give all as total currents or all as densities' }] =
        schema.safeParse(value).error?.issues ?? [];
      context.issues.push({ code: 'custom', input: value, path, message });
      return z.NEVER;
    })
    .meta({ ...meta });
}

function currents<Input>(of: (kind: QuantityKind) => z.ZodType<number | Float64Array, Input>) {
  const forms = [TOTAL_CURRENT, DENSITY].map((kind) =>
    of(kind).transform((values): Currents => ({
      total: kind === TOTAL_CURRENT,
      values: typeof values === 'number' ? Float64Array.of(values) : values,
    })),
  );
  const either = of(CURRENT);
  return firstThatFits<Input, Currents>(either, either.meta(), forms)
    .optional()
    .describe('A total current or a density; zero if left out');
}

export const oneCurrent = (words: Vocabulary) => currents((kind) => words.scalar(kind));
export const currentAxis = (words: Vocabulary) => currents((kind) => words.axis(kind));
export const oneField = (words: Vocabulary) => words.vector('field').optional().describe('µ0H; zero if left out');
export const fieldList = (words: Vocabulary) =>
  z
    .union([words.vector('field').transform((field) => [field]), z.array(words.vector('field')).min(1)])
    .optional()
    .describe('µ0H: one vector or a list of them; zero if left out');

/** The torque of a unit current. `path` is where the job gives the current. */
export function torquePerCurrent({ torquePer, device }: Described, total: boolean, path: JobPath): number {
  const torque = total ? torquePer.total : torquePer.density;
  if (typeof torque === 'number') return torque;
  if (torque === 'area')
    throw new JobError(
      path,
      `a total current needs an area, which the ${device.kind} has not; give a density, in MA/cm2`,
    );
  throw new JobError(
    ['system', torque],
    `is missing; ${path.join('.')} needs it${total && torque === 'thickness' ? ', for the area of the layer' : ''}`,
  );
}

export function torquesOf(described: Described, currents: Currents | undefined, path: JobPath): number[] {
  if (!currents) return [0];
  const factor = currents.values.some((value) => value !== 0) ? torquePerCurrent(described, currents.total, path) : 0;
  return Array.from(currents.values, (value) => (value === 0 ? 0 : factor * value));
}

export function oneDrive(
  described: Described,
  { field = ZERO, current }: { field?: Vector; current?: Currents },
  path: JobPath = ['experiment'],
): Drive {
  return { field, torque: torquesOf(described, current, [...path, 'current'])[0] };
}

export const inOutputUnits = ({ total, values }: Currents) => ({
  unit: total ? 'uA' : 'MA/cm2',
  values: values.map((value) => value * (total ? 1e6 : 1e-10)),
});

export const COMBINATION_OUTPUTS = {
  field: { dims: ['field'], unit: '1', description: 'Counts the fields' },
  fieldVector: { dims: ['field', 'axis'], unit: 'mT', description: 'Each field' },
  current: { dims: ['current'], unit: 'uA', description: 'The current, or in MA/cm2 its density' },
} as const;

const MOST_COMBINATIONS = 1e6;

/** Every field with every current, the current running fastest. */
export function combinationsOf(
  described: Described,
  { field: fields = [ZERO], current }: { field?: Vector[]; current?: Currents },
  points = 1,
) {
  const count = fields.length * (current?.values.length ?? 1) * points;
  if (count > MOST_COMBINATIONS)
    throw new JobError(
      ['experiment'],
      `asks for ${count} values, and the most is ${MOST_COMBINATIONS}; shorten an axis`,
    );
  const torques = torquesOf(described, current, ['experiment', 'current']);
  return {
    drives: fields.flatMap((field) => torques.map((torque): Drive => ({ field, torque }))),
    coordinates: {
      field: fields.map((_, i) => i),
      fieldVector: fields.flat().map((value) => 1e3 * value),
      current: inOutputUnits(current ?? { total: described.device.kind === 'macrospin', values: Float64Array.of(0) }),
    },
  };
}
