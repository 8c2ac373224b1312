/** The rows of an instrument's file each have a temperature of their own. Where many lie close, a few nodes stand for them. */

/** In ln T. Over this width a Boltzmann factor of e⁻¹⁰ is interpolated to 1e-7. */
const WIDEST = 0.1;

export interface Nodes {
  readonly temperatures: Float64Array;
  /** From rows over the nodes to rows over the given temperatures. */
  spread(this: void, sums: Float64Array): Float64Array;
}

export function nodesOf(given: Float64Array): Nodes {
  const order = [...given.keys()].sort((a, b) => given[a] - given[b]);
  const nodes: number[] = [];
  const stencils: { first: number; weights: number[] }[] = [];
  for (let start = 0, end = 0; start < order.length; start = end) {
    const low = given[order[start]];
    while (end < order.length && Math.log(given[order[end]] / low) <= WIDEST) end++;
    const [members, high] = [order.slice(start, end), given[order[end - 1]]];
    const count = high === low ? 1 : Math.log(high / low) < WIDEST / 10 ? 4 : 7;
    if (members.length <= count) {
      for (const t of members) stencils[t] = { first: nodes.push(given[t]) - 1, weights: [1] };
      continue;
    }
    const own = Array.from(
      { length: count },
      (_, k) => (low + high + (high - low) * Math.cos((Math.PI * (k + 0.5)) / count)) / 2,
    );
    for (const t of members) {
      const weights = own.map((node, k) =>
        own.reduce((all, other, j) => (j === k ? all : (all * (given[t] - other)) / (node - other)), 1),
      );
      stencils[t] = { first: nodes.length, weights };
    }
    nodes.push(...own);
  }
  const firsts = Int32Array.from(stencils, ({ first }) => first);
  const counts = Int32Array.from(stencils, ({ weights }) => weights.length);
  const shares = Float64Array.from(stencils.flatMap(({ weights }) => weights));
  const spread = (sums: Float64Array): Float64Array => {
    const rows = sums.length / nodes.length;
    const values = new Float64Array(rows * given.length);
    for (let row = 0, at = 0; row < rows; row++)
      for (let t = 0, share = 0, start = row * nodes.length; t < firsts.length; t++) {
        let value = 0;
        for (let k = start + firsts[t], end = k + counts[t]; k < end; k++) value += shares[share++] * sums[k];
        values[at++] = value;
      }
    return values;
  };
  return { temperatures: Float64Array.from(nodes), spread };
}
