import { componentsSchema, type QuantityKind, type Vocabulary } from '@spindrift/core';
import { z } from 'zod';
import { COUPLING, ELECTRIC_FIELD, ENERGY } from '../units.js';
import { ALL_CONSTANTS, ALL_HYPERFINE } from './constants.js';
import { LAMBDAS } from './model.js';

const axis = z.enum(['a', 'b', 'c']);
const spin = z.number().min(0).max(10).multipleOf(0.5);
const name = z.string().trim().min(1).max(200);
const written = z.union([z.string(), z.number()]);
const partition = z.union([z.string(), z.record(z.string(), z.number().positive())]);

function constantsSchema(words: Vocabulary, names: readonly string[], kind: QuantityKind) {
  const [energy, plain] = [words.scalar(kind).optional(), words.scalar('number').optional()];
  return z.strictObject(Object.fromEntries(names.map((key) => [key, key === 'zeta' ? plain : energy])));
}

function stateSchema(words: Vocabulary) {
  return z.strictObject({
    name,
    manifold: name.default('ground').describe('Only states of one manifold can interact'),
    lambda: z.enum(LAMBDAS).optional().describe('Of a linear molecule; Sigma+ if left out'),
    gerade: z.boolean().optional(),
    symmetry: z.string().optional().describe('Of a top: the vibronic symmetry; totally symmetric if left out'),
    spin: spin.default(0),
    RSquaredH: z.boolean().optional().describe('Puts N² − Λ² for N²'),
    omegaOrder: z.enum(['regular', 'inverted']).optional().describe('For the labels; found if left out'),
    constants: constantsSchema(words, ALL_CONSTANTS, ENERGY).default({}),
    hyperfine: z
      .array(constantsSchema(words, ALL_HYPERFINE, COUPLING))
      .optional()
      .describe('One entry for each nucleus'),
    gL: z.number().default(1),
    gS: z.number().default(2.00231930436),
    gr: z.number().default(0),
    width: words.scalar(ENERGY, 'non-negative').optional().describe('A Lorentzian width that it adds to its lines'),
  });
}

function moleculeKeys(words: Vocabulary) {
  const nucleus = z.strictObject({
    type: z.string().optional().describe('An isotope, such as 14N'),
    spin: spin.optional(),
    g: z.number().optional(),
    equivalentToNext: z.boolean().optional().describe('Couples the two spins first'),
  });
  const perturbation = z.strictObject({
    op: z.string().max(100).optional().describe('LS, Luncouple, Suncouple or Homog; for tops a product such as Na Nb'),
    bra: name,
    ket: name,
    value: words.scalar(ENERGY),
    nPower: z.int().min(0).max(12).multipleOf(2).default(0).describe('2 means ∘ N²'),
  });
  const moment = z.strictObject({
    bra: name,
    ket: name,
    strength: written.optional().describe('In D, or uB if magnetic; a bare number for ranks other than 1'),
    rank: z.int().min(0).max(8).default(1),
    component: z.int().optional(),
    axis: axis.optional(),
    switching: z
      .strictObject({ axis, angle: words.scalar('angle') })
      .optional()
      .describe("Axis switching: the rotation from the ket's axes to the bra's"),
  });
  const lineList = z.strictObject({
    file: z.string(),
    format: z.enum(['hitran', 'exomol', 'jpl']).optional().describe("By default from the file's extension"),
    partition: partition.optional().describe('Q by temperature, or an ExoMol .pf file'),
  });
  return {
    name: name.optional().describe('Tells the levels of a mixture apart'),
    file: z.string().optional().describe('A .pgo file'),
    lineList: lineList.optional(),
    set: z.record(z.string(), written).optional().describe('Values by name: X.B, perturbation.0, moment.0'),
    errors: z.record(z.string(), written).optional().describe('Standard errors by the same names, for predictions'),
    correlation: z
      .array(z.array(z.number().min(-1).max(1)))
      .optional()
      .describe('Of the errors, in their order'),
    type: z.enum(['linear', 'symmetric-top', 'asymmetric-top']).optional(),
    pointGroup: z.string().optional(),
    representation: z.enum(['Ir', 'IIr', 'IIIr', 'Il', 'IIl', 'IIIl']).optional(),
    reduction: z.enum(['A', 'S']).optional(),
    c2zAxis: axis.optional(),
    c2xAxis: axis.optional(),
    nuclei: z.array(nucleus).max(8).optional().describe('Coupled in order'),
    weights: z.record(z.string(), z.number().nonnegative()).optional().describe('Spin weights by symmetry'),
    initial: z.array(name).optional().describe('The populated manifolds; all if left out'),
    states: z.array(stateSchema(words)).min(1).max(500).optional(),
    perturbations: z.array(perturbation).optional(),
    moments: z.array(moment).optional(),
    partition: partition.optional().describe('Q by temperature, in place of the sum'),
  };
}

export function linewidthSchema(words: Vocabulary) {
  const width = words.scalar(ENERGY, 'non-negative').optional().describe('Full width at half maximum');
  return z.strictObject({ gaussian: width, lorentzian: width }).optional().describe('A Voigt line if both are given');
}

export function systemSchema(words: Vocabulary) {
  const keys = moleculeKeys(words);
  return z.strictObject({ ...keys, components: componentsSchema({ ...keys, linewidth: linewidthSchema(words) }) });
}

export const INTENSITIES = [
  'normalized',
  'line-strength',
  'hitran',
  'jpl',
  'einstein-a',
  'emission',
  'oscillator-strength',
] as const;

export const rangeSchema = (words: Vocabulary) =>
  words
    .axis(ENERGY)
    .refine((ends) => ends.length === 2 && ends[0] < ends[1], 'must be two energies, the lower first')
    .optional()
    .describe('The lowest and highest position');

export function experimentKeys(words: Vocabulary) {
  const temperature = words.scalar('temperature', 'positive').optional();
  return {
    temperature: temperature.describe("The file's, or 300 K"),
    vibrationalTemperature: temperature,
    spinTemperature: temperature,
    populations: z.record(z.string(), z.number().nonnegative()).optional().describe('Fractions, by name of the level'),
    intensity: z.enum(INTENSITIES).optional().describe("The file's, or normalized"),
    range: rangeSchema(words),
  };
}

export const fieldKeys = (words: Vocabulary) => ({
  electricField: words.scalar(ELECTRIC_FIELD).optional(),
  field: words.scalar('field').optional().describe('Magnetic'),
  angle: words.scalar('angle').optional().describe('Between the fields; if not zero, all M are mixed'),
  polarization: z
    .enum(['parallel', 'perpendicular', 'random'])
    .optional()
    .describe('Of the light, to the magnetic field'),
});

export const optionsSchema = (words: Vocabulary) =>
  z
    .strictObject({
      jMax: z.number().min(0).max(2000).multipleOf(0.5).optional().describe('The largest J, or F with nuclei'),
      merge: words.scalar(ENERGY, 'non-negative').prefault('0 cm-1').describe('Lines closer than this are joined'),
      minIntensity: z.number().nonnegative().default(0).describe('In the unit of the intensities'),
    })
    .prefault({});

export type System = z.output<ReturnType<typeof systemSchema>>;
export type WrittenMolecule = Omit<System, 'components'>;
export type WrittenState = NonNullable<System['states']>[number];
export type Experiment = z.output<z.ZodObject<ReturnType<typeof experimentKeys>>> &
  z.output<z.ZodObject<ReturnType<typeof fieldKeys>>> & { linewidth?: z.output<ReturnType<typeof linewidthSchema>> };
export type Options = z.output<ReturnType<typeof optionsSchema>>;
export type Intensity = (typeof INTENSITIES)[number];
