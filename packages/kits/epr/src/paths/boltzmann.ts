/** Orientations from the distribution e^W, by rejection from the uniform one. */
import { randomUniforms, type RandomStream, type WignerSeries } from '@spindrift/numerics';
import { evaluator, potentialPrograms, type Program } from './polynomial.js';
import { product, uniformRotation, type Quaternion } from './quaternion.js';

export interface Potential {
  readonly energy: Program;
  readonly torque: Program;
  /** The largest W. */
  readonly ceiling: number;
  /** How many trials one orientation takes, roughly. */
  readonly trials: number;
}

const [SURVEY, CLIMBS] = [4096, 24];

function climb(energy: (q: Quaternion) => number, q: Quaternion): number {
  let best = energy(q);
  for (let half = 0.1, moves = 0; half > 1e-4 && moves < 500; moves++) {
    const before = best;
    for (let move = 0; move < 6; move++) {
      const along = (axis: number): number => (move % 3 === axis ? Math.sin(move < 3 ? half : -half) : 0);
      const next = product(q, [Math.cos(half), along(0), along(1), along(2)]);
      const value = energy(next);
      if (value > best + 1e-9) [q, best] = [next, value];
    }
    if (best === before) half /= 2;
  }
  return best;
}

export function potentialOf(series: WignerSeries): Potential {
  const programs = potentialPrograms(series);
  const energy = evaluator(programs.energy);
  const survey = Array.from({ length: SURVEY }, (_, i) => {
    const q = uniformRotation((i * 0.7548776662466927) % 1, (i + 0.5) / SURVEY, (i * 0.5698402909980532) % 1);
    return { q, value: energy(q) };
  }).sort((a, b) => b.value - a.value);
  const ceiling = Math.max(...survey.slice(0, CLIMBS).map(({ q }) => climb(energy, q)));
  const accepted = survey.reduce((sum, { value }) => sum + Math.exp(value - ceiling), 0);
  return { ...programs, ceiling, trials: SURVEY / Math.max(accepted, 0.01) };
}

export function boltzmannSampler(potential: Potential, stream: RandomStream): (sample: number) => Quaternion {
  const energy = evaluator(potential.energy);
  return (sample) => {
    for (let draw = 0; ; draw++) {
      const [u, v, w, test] = randomUniforms(stream, sample, draw);
      const q = uniformRotation(u, v, w);
      if (test < Math.exp(energy(q) - potential.ceiling)) return q;
    }
  };
}
