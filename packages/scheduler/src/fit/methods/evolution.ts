/** Differential evolution (Storn and Price 1997), rand/1/bin with a dithered weight. */
import { objectiveOf, type Landscape, type Point } from '../landscape.js';

const CROSSOVER = 0.8;

export interface Member {
  readonly x: Float64Array;
  readonly point: Point | undefined;
}

/** All trials of a generation are drawn first, and evaluated together. */
export async function nextGeneration(
  landscape: Landscape,
  members: readonly Member[],
  random: () => number,
): Promise<Member[]> {
  const { parameters } = landscape;
  const draw = (count: number): number => Math.floor(random() * count);
  const trials = members.map(({ x }, own) => {
    const picked = new Set([own]);
    while (picked.size < 4) picked.add(draw(members.length));
    const [, a, b, c] = [...picked].map((i) => members[i].x);
    const [weight, always] = [0.4 + 0.5 * random(), draw(x.length)];
    return x.map((value, i) => {
      if (i !== always && random() > CROSSOVER) return value;
      const { lower, upper } = parameters[i];
      const mutant = a[i] + weight * (b[i] - c[i]);
      return mutant < lower ? (value + lower) / 2 : mutant > upper ? (value + upper) / 2 : mutant;
    });
  });
  const points = await landscape.at(trials);
  return members.map((member, i) =>
    objectiveOf(points[i]) <= objectiveOf(member.point) ? { x: trials[i], point: points[i] } : member,
  );
}
