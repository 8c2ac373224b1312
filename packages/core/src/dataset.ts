import { variable, type Variable } from './result.js';

/** What a task promises about one variable. */
export interface Output {
  readonly dims: readonly string[];
  readonly unit: string;
  readonly description: string;
  /** Only some jobs give it. */
  readonly optional?: boolean;
  /** It may hold missing values. Otherwise a value that is not finite fails the run. */
  readonly mayBeMissing?: boolean;
}

export type Outputs = Readonly<Record<string, Output>>;

/** One `Value` for each of the outputs. */
export type ForOutputs<O extends Outputs, Value> = {
  readonly [Name in keyof O as O[Name] extends { optional: true } ? never : Name]: Value;
} & { readonly [Name in keyof O as O[Name] extends { optional: true } ? Name : never]?: Value };

/** Values in the declared unit, and whatever else the declaration cannot know. */
type Entry =
  | number
  | ArrayLike<number>
  | ({ values: ArrayLike<number>; error?: ArrayLike<number> } & Partial<Omit<Variable, 'values' | 'error'>>);

/** What a task returns. */
export type Dataset<O extends Outputs = Outputs> = ForOutputs<O, Entry>;

/** Labels a dataset by the task's declaration. Shapes follow from the coordinates, and one size from the count. */
export function labelDataset(
  dataset: Dataset,
  { outputs, passesOn }: { outputs: Outputs; passesOn?: boolean },
  partial = false,
): Record<string, Variable> {
  const undeclared = Object.keys(dataset).filter((name) => !Object.hasOwn(outputs, name));
  if (undeclared.length > 0 && !passesOn)
    throw new Error(`the task returned ${undeclared[0]}, which it does not declare`);
  const fieldsOf = (name: string): Extract<Entry, { values: ArrayLike<number> }> | undefined => {
    const entry = dataset[name] as Entry | undefined;
    if (entry === undefined) return undefined;
    if (typeof entry === 'number') return { values: [entry] };
    return 'length' in entry ? { values: entry } : entry;
  };

  const variables: Record<string, Variable> = {};
  for (const [name, output] of Object.entries(outputs)) {
    const fields = fieldsOf(name);
    if (!fields) {
      if (output.optional || partial) continue;
      throw new Error(`the task did not return ${name}`);
    }
    const values = new Float64Array(fields.values);
    if (!output.mayBeMissing && !areFinite(values))
      throw new Error(`the calculation gave ${name} a value that is not finite`);
    const dims = fields.dims ?? output.dims;
    const sizes = dims.map((dim) => fieldsOf(dim)?.values.length);
    const count = (shape: readonly (number | undefined)[]): number =>
      shape.reduce<number>((all, size) => all * (size ?? 1), 1);
    const shape = fields.shape ?? sizes.map((size) => size ?? values.length / count(sizes));
    if (count(shape) !== values.length || !shape.every(Number.isInteger))
      throw new Error(`${name} does not have the shape of its dimensions`);
    if ([fields.error, fields.labels].some((part) => part && part.length !== values.length))
      throw new Error(`${name} needs one error or label for each value`);
    variables[name] = variable({
      dims,
      shape,
      unit: fields.unit ?? output.unit,
      values,
      ...(fields.error && { error: new Float64Array(fields.error) }),
      ...(fields.labels && { labels: fields.labels }),
    });
  }
  for (const name of undeclared) variables[name] = variable(dataset[name] as Variable);
  return variables;
}

function areFinite(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}
