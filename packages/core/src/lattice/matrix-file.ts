import { JobError } from '../job/error.js';
import type { PrepareContext } from '../solver.js';

/** The rows of a coupling matrix, from a text table or from a file that holds one array, such as `.npy`. */
export async function readMatrix(path: string, { readData }: PrepareContext): Promise<ArrayLike<number>[]> {
  const variables = Object.values((await readData(path)).variables);
  const arrays = variables.filter(({ shape }) => shape.length === 2);
  if (arrays.length === 1) {
    const [{ shape, values }] = arrays;
    return Array.from({ length: shape[0] }, (_, row) => values.subarray(row * shape[1], (row + 1) * shape[1]));
  }
  if (variables.length === 0 || variables.some(({ shape, labels }) => shape.length !== 1 || labels))
    throw new JobError([], `${path}: expected N rows of N real numbers, without labels`);
  if (variables[0].values.length === variables.length - 1) {
    throw new JobError(
      [],
      `${path}: has ${variables.length} columns, but only ${variables.length - 1} rows of numbers; a first row with any text in it counts as a header`,
    );
  }
  return Array.from(variables[0].values, (_, row) => Float64Array.from(variables, ({ values }) => values[row]));
}
