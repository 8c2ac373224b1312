/** Gives the weights of the nodes 0 … n − 1 for interpolating at x. Each call overwrites the last one's. */
export function lagrangeWeights(n: number): (x: number) => Float64Array {
  const weights = new Float64Array(n);
  const scales = weights.map((_, k) => {
    let product = 1;
    for (let j = 0; j < n; j++) if (j !== k) product *= k - j;
    return 1 / product;
  });
  return (x) => {
    for (let k = 0, left = 1; k < n; left *= x - k++) weights[k] = left * scales[k];
    for (let k = n - 1, right = 1; k >= 0; right *= x - k--) weights[k] *= right;
    return weights;
  };
}

const NODES = 8;
const differences = new Float64Array(NODES);

/** Interpolates at least eight values, `step` apart from 0, by Newton's form of the polynomial through the nearest eight. */
export function interpolated(values: Float64Array, step: number, times: Float64Array): Float64Array {
  const result = new Float64Array(times.length);
  const last = values.length - NODES;
  const perStep = 1 / step;
  const d = differences;
  for (let i = 0; i < times.length;) {
    const at = times[i] * perStep;
    const first = at < 3 ? 0 : at - 3 < last ? (at - 3) | 0 : last;
    for (let k = 0; k < NODES; k++) d[k] = values[first + k];
    for (let order = 1; order < NODES; order++) {
      const factor = 1 / order;
      for (let k = NODES - 1; k >= order; k--) d[k] = (d[k] - d[k - 1]) * factor;
    }
    // prettier-ignore
    const d0 = d[0], d1 = d[1], d2 = d[2], d3 = d[3], d4 = d[4], d5 = d[5], d6 = d[6], d7 = d[7];
    const from = first === 0 ? -Infinity : 3;
    const to = first === last ? Infinity : 4;
    let x = at - first;
    do {
      const upper = d4 + (x - 4) * (d5 + (x - 5) * (d6 + (x - 6) * d7));
      result[i] = d0 + x * (d1 + (x - 1) * (d2 + (x - 2) * (d3 + (x - 3) * upper)));
    } while (++i < times.length && (x = times[i] * perStep - first) >= from && x < to);
  }
  return result;
}
