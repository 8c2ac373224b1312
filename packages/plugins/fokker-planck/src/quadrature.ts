import { gaussLegendre } from '@spindrift/numerics';

type Rule = ReturnType<typeof gaussLegendre>;
const rules = new Map<number, Rule>();

/** A Gauss rule on [0, 1] with at least so many nodes. Sizes are rounded up, so that few are ever computed. */
export function unitRule(least: number): Rule {
  const count = Math.ceil(1.25 ** Math.ceil(Math.log(least) / Math.log(1.25)));
  let rule = rules.get(count);
  if (!rule) {
    const { nodes, weights } = gaussLegendre(count);
    rule = { nodes: nodes.map((x) => (x + 1) / 2), weights: weights.map((weight) => weight / 2) };
    rules.set(count, rule);
  }
  return rule;
}
