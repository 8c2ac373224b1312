import { JobError, parseOrExplain } from '@spindrift/core';
import { z } from 'zod';
import { parseNumber } from './readers/number.js';

/** YAML leaves Fortran's `1D0` and a typeset minus as text. */
export const real = z.preprocess((value) => (typeof value === 'string' ? parseNumber(value) : value), z.number());

/** The parsed contents of a file, or a refusal that names it and the key. */
export function checked<Schema extends z.ZodType>(schema: Schema, contents: unknown, file: string): z.output<Schema> {
  try {
    return parseOrExplain(schema, contents);
  } catch (error) {
    throw error instanceof JobError ? new JobError([], `${file}: ${error.message}`) : error;
  }
}
