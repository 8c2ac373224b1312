import { quoted, type Vocabulary } from '@spindrift/core';
import { z } from 'zod';
import { isotopeList, spectrometerKeys } from '../system/schema.js';

const GRADIENT = { name: 'a field gradient', usual: ['G/cm', 'mT/m'], scales: { 'T/m': 1 } };
const AXES = ['x', 'y', '-x', '-y'];
const phaseFault = (input: unknown): string =>
  `expected x, y, -x, -y or an angle such as "45 deg", but got ${quoted(input)}`;
const DEEPEST_REPEAT = 3;

type OneOrMore<T> = T | readonly T[];

/** `Value` is a quantity: text as the job has it, and then a number. */
export interface StepKeys<Value> {
  readonly pulse?: OneOrMore<string>;
  readonly flip?: Value;
  readonly amplitude?: Value;
  readonly phase?: OneOrMore<Value>;
  readonly duration?: Value;
  readonly shape?:
    | 'rectangle'
    | 'sine'
    | { readonly amplitude?: readonly number[]; readonly phase?: OneOrMore<Value>; readonly file?: string };
  readonly quadrature?: boolean;
  readonly delay?: Value;
  readonly gradient?: Value;
  readonly alternate?: boolean;
  readonly select?: Readonly<Record<string, OneOrMore<number>>>;
  readonly repeat?: number;
  readonly steps?: readonly StepKeys<Value>[];
  readonly evolve?: number;
  readonly decouple?: OneOrMore<string>;
}

/** x, y, -x, -y or an angle. */
function anglesSchema(words: Vocabulary) {
  const angle = words.scalar('angle');
  return z.string({ error: ({ input }) => phaseFault(input) }).transform((text, context) => {
    const axis = AXES.indexOf(text.replace('−', '-').replace(/^\+/, ''));
    const value = axis >= 0 ? (axis * Math.PI) / 2 : angle.safeParse(text).data;
    if (value === undefined) context.issues.push({ code: 'custom', input: text, message: phaseFault(text) });
    return value ?? z.NEVER;
  });
}

function phaseSchema(words: Vocabulary) {
  const one = anglesSchema(words);
  return z
    .union([z.array(one).min(1), one], { error: ({ input }) => phaseFault(input) })
    .describe('x, y, -x, -y or an angle; a list is a phase cycle. x if left out');
}

function stepsSchema(
  words: Vocabulary,
  depth = 0,
): z.ZodType<readonly StepKeys<number>[], readonly StepKeys<string>[]> {
  const time = words.scalar('time', 'non-negative');
  const shape = z.strictObject({
    amplitude: z.array(z.number()).min(1).optional().describe('Of equal steps, in any unit'),
    phase: z
      .union([z.array(anglesSchema(words)), words.axis('angle').transform((angles) => Array.from(angles))])
      .optional()
      .describe('Of each step; 0 if left out'),
    file: z.string().optional().describe('Two columns, amplitude and phase in degrees, or a Bruker shape'),
  });
  const step = z.strictObject({
    pulse: isotopeList.optional().describe('A pulse on these isotopes'),
    flip: words.scalar('angle').optional().describe('Of a pulse'),
    amplitude: words.scalar('frequency', 'non-negative').optional().describe('In place of flip: the peak ν1'),
    phase: phaseSchema(words).optional(),
    duration: time.optional().describe('Of a gradient, or of a pulse that is not ideal'),
    shape: z
      .union([z.enum(['rectangle', 'sine']), shape])
      .optional()
      .describe('Of a pulse, or a half sine for a gradient'),
    quadrature: z.boolean().optional().describe('The pulse whose phase states and tppi move'),
    delay: time.optional().describe('Free evolution'),
    gradient: words.scalar(GRADIENT).optional().describe('Along z: a step of its own, or on throughout a pulse'),
    alternate: z.boolean().optional().describe('The gradient that echo-antiecho negates'),
    select: z
      .record(z.string(), z.union([z.int(), z.array(z.int())]))
      .optional()
      .describe('Keeps only these coherence orders of each isotope'),
    repeat: z.int().min(0).max(1e9).optional().describe('Runs steps so many times'),
    steps: (depth < DEEPEST_REPEAT
      ? stepsSchema(words, depth + 1)
      : z.array(z.never(`repeats nest at most ${DEEPEST_REPEAT} deep`))
    ).optional(),
    evolve: z.number().positive().max(1000).optional().describe('This fraction of t1'),
    decouple: isotopeList.optional().describe('Drops the couplings between these isotopes and the others'),
  });
  return z
    .array(step)
    .max(100_000)
    .describe('Steps: pulse, delay, gradient, select, repeat or evolve') as z.ZodType as ReturnType<typeof stepsSchema>;
}

function dimensionKeys(words: Vocabulary) {
  return {
    channel: z.string().default('1H').describe('The isotope'),
    points: z
      .int()
      .min(1)
      .max(2 ** 22)
      .describe('How many times are sampled, from 0'),
    width: words.scalar('frequency', 'positive').describe('The spectral width'),
    processing: z
      .strictObject({
        lineBroadening: words.scalar('frequency').prefault('0 Hz').describe('Multiplies by exp(−π·lb·t)'),
        window: z.enum(['none', 'cosine-squared']).default('none').describe('cos²(πn/2·points)'),
        size: z
          .int()
          .min(2)
          .max(2 ** 23)
          .multipleOf(2)
          .optional()
          .describe('The points of the spectrum; 2 × points if left out'),
        phase0: words.scalar('angle').prefault('0 deg').describe('The constant phase'),
        phase1: words.scalar('angle').prefault('0 deg').describe('The phase across the width, zero at the carrier'),
      })
      .prefault({}),
  };
}

export function experimentKeys(words: Vocabulary) {
  return {
    ...spectrometerKeys(words),
    sequence: stepsSchema(words),
    acquire: z.strictObject({
      ...dimensionKeys(words),
      phase: phaseSchema(words).optional(),
      decouple: isotopeList.optional().describe('Drops the couplings between these isotopes and the others'),
    }),
    sampleLength: z
      .union([z.literal('infinite'), words.scalar('length', 'positive')])
      .prefault('15 mm')
      .describe('Centred on z = 0; infinite keeps only what is fully refocused'),
  };
}

export function indirectSchema(words: Vocabulary) {
  const mode = z
    .enum(['states', 'tppi', 'echo-antiecho', 'magnitude'])
    .default('states')
    .describe('How the sign of the frequency is found');
  return z.strictObject({ ...dimensionKeys(words), mode }).describe('Dimension 1');
}

export function optionsSchema() {
  return z
    .strictObject({
      method: z
        .enum(['wavenumbers', 'slices'])
        .optional()
        .describe('How gradients are treated: by wavenumbers, unless slices are given or a pulse has a gradient'),
      slices: z
        .int()
        .min(1)
        .max(100_000)
        .optional()
        .describe('Their number; by default enough for the largest winding'),
      loops: z
        .number()
        .positive()
        .optional()
        .describe("The paper's slices, over which the first gradient winds 1H so many times"),
      pathways: z.boolean().default(false).describe('Reports the coherence pathways that reach the receiver'),
    })
    .prefault({});
}

export type ExperimentKeys = z.output<z.ZodObject<ReturnType<typeof experimentKeys>>>;
export type DimensionKeys = z.output<z.ZodObject<ReturnType<typeof dimensionKeys>>>;
export type IndirectKeys = z.output<ReturnType<typeof indirectSchema>>;
export type OptionKeys = z.output<ReturnType<typeof optionsSchema>>;
