import { z } from 'zod';
import type { Orientation, Tensor, Vector } from '../geometry.js';
import { resolveKind, type KindName, type QuantityKind } from '../units/kinds.js';
import { readQuantity, type UnitSystem } from '../units/quantity.js';
import { JobError, quoted } from './error.js';
import { readAxis, readScalar, readScalarOrVector, readTensor, readVector, type Reader } from './shapes.js';

type Kind = KindName | QuantityKind;
/** How one value is written: `Written` is `string`, or `string | number` where natural units are allowed. */
type One<K extends Kind, Written> = K extends 'number' ? number | string : Written;
type Three<T> = T | readonly T[];
type Range<T> = { readonly from: T; readonly to: T; readonly points: number; readonly spacing?: 'linear' | 'log' };

export type Sign = 'positive' | 'non-negative';

/** Schemas for quantities. Each converts to internal units: SI, with energies and frequencies in rad/s. */
export interface Quantities<Written = string> {
  readonly units: UnitSystem;
  scalar<K extends Kind>(kind: K, sign?: Sign): z.ZodType<number, One<K, Written>>;
  vector<K extends Kind>(kind: K): z.ZodType<Vector, Three<One<K, Written>>>;
  scalarOrVector<K extends Kind>(kind: K): z.ZodType<number | Vector, Three<One<K, Written>>>;
  /** One value or three. */
  principalValues<K extends Kind>(kind: K, sign?: Sign): z.ZodType<Vector, Three<One<K, Written>>>;
  /** One value, three principal values, or three rows, which may be an ml-matrix `Matrix`. */
  tensor<K extends Kind>(kind: K): z.ZodType<Tensor, Three<Three<One<K, Written>>> | { to2DArray(): number[][] }>;
  axis<K extends Kind>(kind: K, sign?: Sign): z.ZodType<Float64Array, Three<One<K, Written>> | Range<One<K, Written>>>;
  /** Euler angles, zero by default. */
  frame(): z.ZodPrefault<z.ZodType<Orientation, Three<Written>>>;
}

const ONE = { type: ['string', 'number'] };
const LIST = { type: 'array', items: ONE };
const THREE = { ...LIST, minItems: 3, maxItems: 3 };
const RANGE = {
  type: 'object',
  properties: { from: ONE, to: ONE, points: { type: 'integer', minimum: 1 }, spacing: { enum: ['linear', 'log'] } },
  required: ['from', 'to', 'points'],
  additionalProperties: false,
};

/** How each shape is read, and what editors may accept for it. */
const SHAPES = {
  scalar: { read: readScalar, forms: [ONE] },
  vector: { read: (value: unknown, read: Reader) => readVector(value, read), forms: [ONE, THREE] },
  'scalar or vector': { read: readScalarOrVector, forms: [ONE, THREE] },
  'principal values': { read: (value: unknown, read: Reader) => readVector(value, read, true), forms: [ONE, THREE] },
  tensor: { read: readTensor, forms: [ONE, { ...THREE, items: { anyOf: [ONE, THREE] } }] },
  axis: { read: readAxis, forms: [ONE, LIST, RANGE] },
};
type Shape = keyof typeof SHAPES;

export function quantities<Written>(units: UnitSystem): Quantities<Written> {
  function schema<S extends Shape, Input>(
    shape: S,
    kindName: Kind,
    sign?: Sign,
  ): z.ZodType<ReturnType<(typeof SHAPES)[S]['read']>, Input> {
    const kind = resolveKind(kindName);
    const read: Reader = (value) => {
      const numbers = readQuantity(value, kind, units);
      if (sign === 'positive' && numbers.some((number) => !(number > 1e-40)))
        throw new JobError([], `must be positive, but is ${quoted(value)}`);
      if (sign === 'non-negative' && numbers.some((number) => number < 0))
        throw new JobError([], `cannot be negative, but is ${quoted(value)}`);
      return numbers;
    };
    return z
      .custom<Input>()
      .transform((value, context) => {
        try {
          return SHAPES[shape].read(value, read) as ReturnType<(typeof SHAPES)[S]['read']>;
        } catch (error) {
          if (!(error instanceof JobError)) throw error;
          context.issues.push({ code: 'custom', input: value, path: [...error.path], message: error.reason });
          return z.NEVER;
        }
      })
      .meta({ anyOf: SHAPES[shape].forms, 'x-shape': shape, 'x-units': units === 'natural' ? [] : kind.usual });
  }

  return {
    units,
    scalar: (kind, sign) => schema('scalar', kind, sign),
    vector: (kind) => schema('vector', kind),
    scalarOrVector: (kind) => schema('scalar or vector', kind),
    principalValues: (kind, sign) => schema('principal values', kind, sign),
    tensor: (kind) => schema('tensor', kind),
    axis: (kind, sign) => schema('axis', kind, sign),
    frame: () => {
      const angles = schema<'vector', Three<Written>>('vector', 'angle');
      return angles.prefault((units === 'natural' ? [0, 0, 0] : '0 0 0 deg') as Parameters<typeof angles.prefault>[0]);
    },
  };
}
