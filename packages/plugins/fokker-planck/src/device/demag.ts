import type { Vector } from '@spindrift/core';

/** K(m) and E(m) by the arithmetic-geometric mean, given 1 − m. */
function ellipticIntegrals(complement: number): [first: number, second: number] {
  let [a, b, deficit] = [1, Math.sqrt(complement), (1 - complement) / 2];
  for (let weight = 1; weight < 2 ** 14; weight *= 2) {
    deficit += (weight * (a - b) ** 2) / 4;
    [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
  }
  const first = Math.PI / (2 * a);
  return [first, first * (1 - deficit)];
}

/** The magnetometric factors of a cylinder along z whose height is `aspect` times its diameter (Joseph 1966). */
export function cylinderDemag(aspect: number): Vector {
  const square = aspect ** 2;
  const [K, E] = ellipticIntegrals(square / (1 + square));
  const axial = 1 - (4 / (3 * Math.PI * aspect)) * (Math.sqrt(1 + square) * (square * K + (1 - square) * E) - 1);
  return [(1 - axial) / 2, (1 - axial) / 2, axial];
}
