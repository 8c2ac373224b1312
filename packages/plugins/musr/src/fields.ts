import { mixtureOf, type Mixture } from './curve.js';
import type { Problem, Site } from './problem.js';
import type { Context } from './statics.js';

/** So many fields are under way at once, so that threads have work even if each field is a single unit. */
const AT_ONCE = 8;

/** The mixture in each field, one after the other. It freezes what each site chose in each field. */
export async function overFields<Choices>(
  { sites, fields, times }: Problem,
  context: Context,
  compute: (site: Site, field: number, frozen?: Choices) => Promise<Mixture & { choices: Choices }>,
): Promise<Mixture> {
  const frozen = context.frozen as Choices[][] | undefined;
  const choices: Choices[][] = [];
  const inField = async (index: number): Promise<Mixture> => {
    const parts = [];
    for (const [k, site] of sites.entries()) parts.push(await compute(site, fields[index], frozen?.[index]?.[k]));
    choices[index] = parts.map((part) => part.choices);
    return mixtureOf(sites, parts);
  };
  if (fields.length === 1) {
    const { values, error } = await inField(0);
    context.freeze(choices);
    return { values, error };
  }

  const length = Math.max(1, times.length);
  const values = new Float64Array(fields.length * length);
  let error: Float64Array | undefined;
  let next = 0;
  const work = async (): Promise<void> => {
    for (let index = next++; index < fields.length; index = next++) {
      context.signal.throwIfAborted();
      const mixture = await inField(index);
      values.set(mixture.values, index * length);
      if (mixture.error) (error ??= new Float64Array(values.length)).set(mixture.error, index * length);
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  context.freeze(choices);
  return { values, error };
}
