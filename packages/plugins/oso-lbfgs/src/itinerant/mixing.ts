import { realMatrix, type LinearAlgebra } from '@spindrift/numerics';

const MEMORY = 12;
/** Anderson's method finds unstable solutions too, such as M = 0, so linear mixing leads until the residual is this small. */
const NEAR = 5e-3;
const MOST_LINEAR_STEPS = 150;

function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Gives a function that moves x towards the root of its residual, whose largest entry is `size` (Anderson 1965). */
export function mixer(linearAlgebra: LinearAlgebra): (x: Float64Array, residual: Float64Array, size: number) => void {
  const changes: { dx: Float64Array; dr: Float64Array }[] = [];
  let last: { x: Float64Array; residual: Float64Array } | undefined;
  let [share, steps, isLinear] = [0.6, 0, true];
  return (x, residual, size) => {
    if (last) {
      const before = last;
      const dr = residual.map((value, i) => value - before.residual[i]);
      const length = Math.sqrt(inner(dr, dr));
      if (length > 0)
        changes.push({
          dx: x.map((value, i) => (value - before.x[i]) / length),
          dr: dr.map((value) => value / length),
        });
      if (changes.length > (isLinear ? 1 : MEMORY)) changes.shift();
      // Charge that sloshes to and fro needs smaller steps.
      if (isLinear && inner(residual, before.residual) < -0.7 * inner(before.residual, before.residual)) share /= 2;
    }
    last = { x: x.slice(), residual };
    isLinear &&= size > NEAR && ++steps < MOST_LINEAR_STEPS;
    residual.forEach((value, i) => (x[i] += share * value));
    const { length } = changes;
    if (isLinear || length === 0) return;
    const gram = changes.flatMap((a, i) => changes.map((b, j) => inner(a.dr, b.dr) + (i === j ? 1e-10 : 0)));
    const right = Float64Array.from(changes, ({ dr }) => inner(dr, residual));
    const { data } = linearAlgebra.solve(
      realMatrix(length, length, Float64Array.from(gram)),
      realMatrix(length, 1, right),
    );
    changes.forEach(({ dx, dr }, n) => dx.forEach((value, i) => (x[i] -= data[n] * (value + share * dr[i]))));
  };
}
