const BITS = 30;

/** Whether x has the full order 2^degree − 1 modulo this polynomial over GF(2), whose coefficients are its bits. */
function isPrimitive(polynomial: number, degree: number): boolean {
  let [power, order] = [1, 0];
  do {
    power <<= 1;
    if (power >> degree) power ^= polynomial;
    order++;
  } while (power !== 1);
  return order === 2 ** degree - 1;
}

/** The first points of a Sobol sequence in the unit cube, with random initial numbers and a random digital shift. */
export function sobolPoints(count: number, dimensions: number, random: () => number): Float64Array[] {
  const points = Array.from({ length: count }, () => new Float64Array(dimensions));
  for (let d = 0, polynomial = 1; d < dimensions; d++) {
    const degreeOf = (): number => 31 - Math.clz32(polynomial);
    if (d > 0) for (polynomial += 2; !isPrimitive(polynomial, degreeOf());) polynomial += 2;
    const degree = degreeOf();
    const directions: number[] = [];
    for (let bit = 0; bit < BITS; bit++) {
      let direction = (d === 0 ? 1 : 2 * Math.floor(random() * 2 ** bit) + 1) << (BITS - 1 - bit);
      if (d > 0 && bit >= degree) {
        direction = directions[bit - degree] >> degree;
        for (let k = 1; k <= degree; k++) if ((polynomial >> (degree - k)) & 1) direction ^= directions[bit - k];
      }
      directions.push(direction);
    }
    let word = Math.floor(random() * 2 ** BITS);
    for (const [i, point] of points.entries()) {
      point[d] = (word + 0.5) / 2 ** BITS;
      // In the order of the Gray code, each point differs from the last by one direction number.
      word ^= directions[31 - Math.clz32(~i & (i + 1))];
    }
  }
  return points;
}
