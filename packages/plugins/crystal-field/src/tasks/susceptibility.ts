import { applied, constants, defineTask, dot, JobError, tensorOf, type Vector } from '@spindrift/core';
import { BOHR, MOLAR_MOMENT, principalAxes } from '@spindrift/magnetic-response';
import { range } from '@spindrift/numerics';
import { z } from 'zod';
import { responseTensors } from '../magnetic/model.js';
import { mixtureSchema, optionsSchema, staticFieldSchema } from '../system/schema.js';
import { AXES, TEMPERATURE, XYZ, YTTERBIUM } from './outputs.js';
import { begin, estimateOf, modelsOf, pose } from './problem.js';

/** In m³ for each ion in SI, of 1 cm³/mol in cgs units. */
const PER_ION = (4e-6 * Math.PI) / constants.avogadro;

const traceOf = (tensor: readonly number[]): number => tensor[0] + tensor[4] + tensor[8];

/** (1 − λχ)⁻¹χ, and whether 1 − λχ is positive, as it is above the ordering temperature. */
function inMolecularField(chi: number[], lambda: number): { chi: number[]; isStable: boolean } {
  if (lambda === 0) return { chi, isStable: true };
  const { values, axes } = principalAxes(chi);
  const element = (a: number, b: number): number =>
    values.reduce((sum, own, p) => sum + (axes[3 * p + a] * axes[3 * p + b] * own) / (1 - lambda * own), 0);
  return { chi: tensorOf(element).flat(), isStable: values.every((own) => lambda * own < 1) };
}

/** 10⁶ (3 r̂·χ·r̂ − Tr χ)/(12π r³) */
function pseudocontactShift(chi: readonly number[], position: Vector): number {
  const r = Math.hypot(...position);
  const along =
    dot(
      position,
      applied(
        tensorOf((a, b) => chi[3 * a + b]),
        position,
      ),
    ) /
    r ** 2;
  return (1e6 * PER_ION * (3 * along - traceOf(chi))) / (12 * Math.PI * r ** 3);
}

export const susceptibility = defineTask({
  summary: 'The susceptibility of a powder and a crystal, and pseudocontact shifts',
  input: (words) =>
    z.strictObject({
      system: mixtureSchema(words),
      experiment: z.strictObject({
        temperature: words.axis('temperature', 'positive'),
        staticField: staticFieldSchema(words),
        nuclei: z.array(words.vector('length')).min(1).optional().describe('Positions, from the ion'),
      }),
      options: optionsSchema.prefault({}),
    }),
  outputs: {
    chiT: { dims: ['temperature'], unit: 'cm3 K/mol', description: 'Of a powder, in cgs units' },
    chi: { dims: ['temperature'], unit: 'cm3/mol', description: 'A third of the trace of chiTensor' },
    chiTensor: { dims: ['temperature', 'axis', 'axis2'], unit: 'cm3/mol', description: '∂M/∂B at the static field' },
    chiMolecular: { dims: ['temperature', 'axis', 'axis2'], unit: 'm3', description: 'The tensor in SI, for each ion' },
    pseudocontact: {
      dims: ['temperature', 'nucleus'],
      unit: 'ppm',
      description: 'The shift of each nucleus',
      optional: true,
    },
    nucleus: { dims: ['nucleus'], unit: '1', description: 'The nuclei, as they are given', optional: true },
    ...TEMPERATURE,
    ...AXES,
  },
  plots: [
    { kind: 'lines', x: 'temperature', y: ['chiT'], yLabel: 'χT' },
    { kind: 'lines', x: 'temperature', y: ['pseudocontact'] },
  ],
  example: { system: YTTERBIUM, experiment: { temperature: { from: '2 K', to: '300 K', points: 60 } } },

  async prepare(input, context) {
    const central = input.experiment.nuclei?.findIndex((position) => Math.hypot(...position) < 1e-14) ?? -1;
    if (central >= 0)
      throw new JobError(['experiment', 'nuclei', central], 'cannot be at the ion, which is at the origin');
    return { ...(await pose(input, context, true)), ...input.experiment };
  },
  estimate: (problem) =>
    estimateOf(problem, {
      count: problem.states,
      values: problem.temperature.length * (50 + (problem.nuclei?.length ?? 0)),
    }),
  async run(problem, taskContext) {
    const context = await begin(problem, taskContext);
    const { temperature, staticField, nuclei } = problem;
    const models = await modelsOf(problem, temperature, { staticField, strongest: 0 }, context);
    const tensors = Array.from(temperature, () => new Array<number>(9).fill(0));
    let ordered = 0;
    for (const [c, { weight, molecularField }] of problem.parts.entries()) {
      for (const [t, tensor] of responseTensors(models[c], [...temperature]).entries()) {
        const { chi, isStable } = inMolecularField(
          tensor.map((value) => MOLAR_MOMENT * BOHR * value),
          molecularField,
        );
        if (!isStable) ordered = Math.max(ordered, temperature[t]);
        for (const [i, value] of chi.entries()) tensors[t][i] += weight * value;
      }
    }
    if (ordered > 0)
      context.warn(`the molecular field orders the moments at ${ordered} K, where this susceptibility has no meaning`);
    const chi = tensors.map((tensor) => traceOf(tensor) / 3);
    return {
      chiT: chi.map((value, t) => value * temperature[t]),
      chi,
      chiTensor: tensors.flat(),
      chiMolecular: tensors.flat().map((value) => PER_ION * value),
      ...(nuclei && {
        pseudocontact: tensors.flatMap((tensor) => nuclei.map((position) => pseudocontactShift(tensor, position))),
        nucleus: range(nuclei.length),
      }),
      temperature,
      axis: XYZ,
      axis2: XYZ,
    };
  },
});
