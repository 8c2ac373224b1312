/** The runs of a fit that change only widths, modulation, phase or offset share one unbroadened spectrum. */
import type { Averager, Patch, Sum } from './averager.js';

const [MOST_SUMS, MOST_NUMBERS] = [32, 4e6];
/** By all that the kernels get, so a hit gives what they would. The last used is last. */
const sums = new Map<string, Sum>();

const lengthOf = (sum: Sum): number =>
  [...sum.values()].flatMap((classes) => [...classes.values()]).reduce((all, { length }) => all + length, 0);

export async function rememberedSum(averager: Averager, patches: readonly Patch[]): Promise<Sum> {
  const { problem, plan, blocks, context } = averager;
  if (plan.target.kind === 'shapes') return averager.sumOf(patches);
  const key = JSON.stringify([
    blocks.map(({ block }) => block),
    patches,
    plan,
    problem.probe,
    problem.options.separate,
    context.linearAlgebra.name,
  ]);
  const sum = sums.get(key) ?? (await averager.sumOf(patches));
  sums.delete(key);
  sums.set(key, sum);
  let held = [...sums].reduce((all, [each, kept]) => all + each.length + lengthOf(kept), 0);
  for (const [each, kept] of sums) {
    if (held <= MOST_NUMBERS && sums.size <= MOST_SUMS) break;
    held -= each.length + lengthOf(kept);
    sums.delete(each);
  }
  return sum;
}
