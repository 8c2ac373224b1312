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
  const [last, perStep, d] = [values.length - NODES, 1 / step, differences];
  for (let i = 0, held = -1; i < times.length; i++) {
    const at = times[i] * perStep;
    const first = at < 3 ? 0 : at - 3 < last ? (at - 3) | 0 : last;
    if (first !== held) {
      for (let k = 0; k < NODES; k++) d[k] = values[first + k];
      for (let order = 1; order < NODES; order++) {
        const factor = 1 / order;
        for (let k = NODES - 1; k >= order; k--) d[k] = (d[k] - d[k - 1]) * factor;
      }
      held = first;
    }
    const x = at - first;
    const upper = d[4] + (x - 4) * (d[5] + (x - 5) * (d[6] + (x - 6) * d[7]));
    result[i] = d[0] + x * (d[1] + (x - 1) * (d[2] + (x - 2) * (d[3] + (x - 3) * upper)));
  }
  return result;
}
