/**
 * The effective-field closure, eqs 9 to 12 of Ilg (2024). The state is the vector ξ, or its one component along a line;
 * its length and direction would be singular wherever m passes through zero.
 */
import { radauPropagator, type Vector } from '@spindrift/core';
import { langevinRatio, langevinSlope, logPartition } from '../langevin.js';
import type { Particle } from '../particle.js';
import { dot, length, plus, scaled, ZERO } from '../vectors.js';
import { aboutLine, type Motion, type Setting } from './motion.js';

/** The jumps are held to e^28, or 1e12, times the faster of the two rates without field. */
const LARGEST_EXPONENT = 28;

function slopeOf({ brownTime, logNeelTime }: Particle, xi: Vector, h: Vector): Vector {
  const size = length(xi);
  const n = size > 0 ? scaled(xi, 1 / size) : ZERO;
  const ratio = langevinRatio(size);
  const brown = plus(scaled(h, (1 - ratio) / 2), -ratio * size - ((1 - 3 * ratio) * dot(h, n)) / 2, n);
  const lag = plus(xi, -1, h);
  const cap = LARGEST_EXPONENT - Math.min(logNeelTime, Math.log(brownTime));
  const jumps = Math.exp(Math.min(cap, logPartition(length(lag)) - logPartition(size) - logNeelTime));
  const change = plus(scaled(brown, 1 / brownTime), -jumps * langevinRatio(length(lag)), lag);
  return plus(scaled(change, 1 / ratio), dot(change, n) * (1 / langevinSlope(size) - 1 / ratio), n);
}

/** In equilibrium ξ is h. */
export function langevinState(xi: Vector): ReturnType<Motion['observe']> {
  const size = length(xi);
  const ratio = langevinRatio(size);
  return aboutLine(size > 0 ? scaled(xi, 1 / size) : ZERO, size * ratio, 1 - 3 * ratio);
}

export function closureMotion(setting: Setting): Motion {
  const { particle, field, line } = setting;
  const vectorOf = (state: Float64Array): Vector => (line ? scaled(line, state[0]) : [state[0], state[1], state[2]]);
  const partsOf = (xi: Vector): readonly number[] => (line ? [dot(xi, line)] : xi);
  const rate = (time: number, state: Float64Array, into: Float64Array): void =>
    into.set(partsOf(slopeOf(particle, vectorOf(state), field(time))));
  return {
    isLinear: false,
    step: radauPropagator.stepper({ rate }, setting),
    isotropic: () => Float64Array.from(partsOf(ZERO)),
    equilibrium: (h) => Float64Array.from(partsOf(h)),
    observe: (state) => langevinState(vectorOf(state)),
    reverse: line && ((state) => void (state[0] = -state[0])),
  };
}
